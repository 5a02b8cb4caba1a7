models:
  - name: year_development
    description: What develops each occurrence year's reported claims to ultimate.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: year_development_key
          arguments: {columns: [coverage, year]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: year
        data_type: bigint
        description: Calendar year.
      - name: count_factor
        data_type: double
        description: Ultimate over reported claims.
      - name: cost_factor
        data_type: double
        description: Ultimate over reported capped cost.
      - name: index_factor
        data_type: double
        description: From the year's prices to the valuation year's.
      - name: is_developed
        data_type: boolean
        description: Whether report dates allowed any development.
      - name: late_report_factor
        data_type: double
        description: The part of `cost_factor` that is for claims not yet reported.
      - name: growth_factor
        data_type: double
        description: The part that is for the growth of known claims. The two multiply to `cost_factor`.
