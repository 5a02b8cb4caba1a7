models:
  - name: method_notes
    description: Notes on fits, fallbacks and what was skipped.
    columns:
      - name: note
        description: A code and its figures, as JSON.
