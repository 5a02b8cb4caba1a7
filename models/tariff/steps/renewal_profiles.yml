models:
  - name: renewal_profiles
    description: The rows of `renewal_values`, with their levels and relativities.
    config:
      meta:
        other_columns: The level of the nth factor.
    columns:
      - name: coverage
        description: The coverage.
      - name: profile_id
        description: The values of the factors in the last year.
      - name: segment
        description: The contract's segment.
      - name: renewal_id
        description: Numbers the rows.
      - name: frequency_relativity
        description: The technical frequency over the base.
      - name: severity_relativity
        description: The technical severity over the base.
      - name: edit_relativity
        description: What the edits multiply them by.
      - name: renewal_levels
        description: The values by factor, as JSON.
