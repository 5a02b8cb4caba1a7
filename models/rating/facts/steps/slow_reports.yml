models:
  - name: slow_reports
    description: Levels whose claims are reported at another speed than the others', where that moves their price.
    columns:
      - name: warning
        description: The kind of warning.
      - name: subject
        description: What it is about.
      - name: message
        description: The sentence.
