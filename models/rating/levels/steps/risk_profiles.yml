models:
  - name: risk_profiles
    description: Exposure by each combination of factor values.
    config:
      meta:
        other_columns: "Of the nth factor: its value in the policies, its level, or (rank) where its band starts."
    columns:
      - name: exposure
        description: Motor vehicle-years.
      - name: coverage
        description: The coverage.
      - name: profile_id
        description: The row of `row_profiles`.
