models:
  - name: monitored_profiles
    description: Each combination of coverage and factor values in the later policies.
    config:
      meta: {other_columns: The policy's value of the nth factor.}
    columns:
      - name: coverage
        description: The coverage.
      - name: profile_id
        description: Its number.
