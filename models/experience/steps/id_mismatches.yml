models:
  - name: id_mismatches
    description: Ids that claims and policies spell differently.
    columns:
      - name: message
        description: In words.
