models:
  - name: renewal_values
    description: The values of the factors at renewal. It is empty unless there are ages, edits, targets or controls.
    config:
      meta:
        other_columns: The value of the nth factor.
    columns:
      - name: coverage
        description: The coverage.
      - name: profile_id
        description: The values of the factors in the last year.
      - name: segment
        description: The contract's segment.
      - name: renewal_id
        description: Numbers the rows.
      - name: unaged_factor
        description: A factor that keeps last year's age, since the tariff has no level for next year's.
