models:
  - name: rate_trends
    description: Yearly trends fitted to `indication_years`, beside those that the indication assumes. They need two years.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: rate_trends_key
          arguments: {columns: [coverage, measure]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: measure
        data_type: string
        description: "`frequency`, `severity` and `pure_premium` are developed and capped. `average_premium` is at today's rates."
      - name: years
        data_type: bigint
        description: Years in the fit.
      - name: annual_trend
        data_type: double
        description: Such as 0.04 for 4% a year.
      - name: lower_bound
        data_type: double
        description: Of its 95% interval.
      - name: upper_bound
        data_type: double
        description: Of its 95% interval.
      - name: assumed_trend
        data_type: double
        description: What the index or the settings assume over the same years.
