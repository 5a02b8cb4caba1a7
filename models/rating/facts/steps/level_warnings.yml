models:
  - name: level_warnings
    description: Warnings about the levels of the factors.
    columns:
      - name: note
        description: A code and its figures, as JSON.
