models:
  - name: coverage_loadings
    description: "The loadings of each coverage: its own row's, else the general row's, else 0."
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: coverage_loadings_key
          arguments: {columns: [coverage]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: safety
        data_type: double
        description: Safety loading, as a share of the pure premium.
      - name: fixed_cost
        data_type: double
        description: Per vehicle-year.
      - name: variable_cost
        data_type: double
        description: Share of the commercial premium.
      - name: commission
        data_type: double
        description: Share of the commercial premium.
      - name: profit
        data_type: double
        description: Share of the commercial premium.
      - name: minimum_premium
        data_type: double
        description: Per vehicle-year.
      - name: fee
        data_type: double
        description: Per contract and coverage.
      - name: tax
        data_type: double
        description: Share of the commercial premium.
      - name: is_loaded
        data_type: boolean
        description: Whether any loading was given.
