models:
  - name: selection_notes
    description: Notes on the start, the edits and the targets.
    columns:
      - name: note
        description: A code and its figures.
