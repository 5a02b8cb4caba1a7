models:
  - name: claim_warnings
    description: Claims that are missing, that have no exposure, or whose cost is not final.
    columns:
      - name: note
        description: A code and its figures, as JSON.
