models:
  - name: price_notes
    description: What the checks of the prices found.
    columns:
      - name: note
        description: A code and its figures, as JSON.
