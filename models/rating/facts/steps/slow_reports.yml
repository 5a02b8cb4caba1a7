models:
  - name: slow_reports
    description: Levels whose claims are reported at another speed than the others', where that moves their price.
    columns:
      - name: note
        description: A code and its figures, as JSON.
