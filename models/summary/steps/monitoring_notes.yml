models:
  - name: monitoring_notes
    description: Notes on a monitoring run.
    columns:
      - name: note
        description: A code and its figures, as JSON.
