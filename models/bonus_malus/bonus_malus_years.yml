models:
  - name: bonus_malus_years
    description: Where a cohort stands some years after entry. Shares under one in a million are left out.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: bonus_malus_years_key
          arguments: {columns: [coverage, scale, years, level]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: scale
        data_type: string
        description: The bonus-malus scale.
      - name: years
        data_type: bigint
        description: Since entry.
      - name: level
        data_type: bigint
        description: "1 is the best."
      - name: share
        data_type: double
        description: Share of the cohort at the level.
      - name: mean_relativity
        data_type: double
        description: Of the whole cohort in that year.
