models:
  - name: row_profiles
    description: Each combination of coverage, segment, levels and marks that a risk may have.
    config:
      meta:
        other_columns: What a risk keeps from its last day.
    columns:
      - name: profile_id
        description: Its number.
