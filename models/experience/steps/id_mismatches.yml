models:
  - name: id_mismatches
    description: Ids that claims and policies spell differently.
    columns:
      - name: note
        description: A code and its figures, as JSON.
