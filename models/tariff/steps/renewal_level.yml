models:
  - name: renewal_level
    description: One row, with the factor on all commercial premiums at which renewals meet `target_change`.
    columns:
      - name: base_rate_factor
        description: It is 1 without a target.
      - name: problem
        description: Why the target cannot be met.
