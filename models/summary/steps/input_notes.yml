models:
  - name: input_notes
    description: Notes on the inputs and assumptions.
    columns:
      - name: note
        description: A code and its figures, as JSON.
