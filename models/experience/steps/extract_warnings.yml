models:
  - name: extract_warnings
    description: Signs that an input is not read as it was meant.
    columns:
      - name: note
        description: A code and its figures, as JSON.
