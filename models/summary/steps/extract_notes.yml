models:
  - name: extract_notes
    description: What was assumed about the layout of the inputs.
    columns:
      - name: note
        description: A code and its figures, as JSON.
