models:
  - name: rate_level_notes
    description: Notes on the rate indication.
    columns:
      - name: note
        description: A code and its figures, as JSON.
