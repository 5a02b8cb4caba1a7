models:
  - name: claim_warnings
    description: Claims that are missing, that have no exposure, or whose cost is not final.
    columns:
      - name: warning
        description: The kind of warning.
      - name: subject
        description: What it is about.
      - name: message
        description: The sentence.
