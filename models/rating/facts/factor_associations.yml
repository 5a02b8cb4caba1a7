models:
  - name: factor_associations
    description: How closely two factors go together, weighted by exposure.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: factor_associations_key
          arguments: {columns: [coverage, factor, other_factor]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: factor
        data_type: string
        description: The rating factor.
      - name: other_factor
        data_type: string
        description: The second factor.
      - name: chi_square
        data_type: double
        description: Of independence, counting vehicle-years.
      - name: cramers_v
        data_type: double
        description: From 0 (independent) to 1 (one gives the other). NULL for a single level.
