models:
  - name: actual_vs_expected
    description: Claims and capped cost against the tariff's, by level and year, before trend and experience rating.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: actual_vs_expected_key
          arguments: {columns: [coverage, factor, level, year]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: factor
        data_type: string
        description: The rating factor.
      - name: level
        data_type: string
        description: A level of the factor.
      - name: year
        data_type: bigint
        description: Calendar year.
      - name: exposure
        data_type: double
        description: Motor vehicle-years.
      - name: ultimate_count
        data_type: double
        description: Claims, with those not yet reported.
      - name: expected_count
        data_type: double
        description: Claims that the tariff expects.
      - name: ultimate_capped_cost
        data_type: double
        description: Ultimate cost without the excess.
      - name: expected_cost
        data_type: double
        description: Capped cost that the tariff expects.
      - name: count_ratio
        data_type: double
        description: Actual over expected claims.
      - name: cost_ratio
        data_type: double
        description: Actual over expected capped cost.
