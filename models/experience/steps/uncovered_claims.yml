models:
  - name: uncovered_claims
    description: Why each claim without cover has none.
    columns:
      - name: row_number
        description: Of the claims.
      - name: reason
        description: The cause.
