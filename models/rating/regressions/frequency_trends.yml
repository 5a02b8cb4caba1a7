models:
  - name: frequency_trends
    description: The calendar-year effect on frequency, net of changes in the mix of risks.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: frequency_trends_key
          arguments: {columns: [coverage, year]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: year
        data_type: bigint
        description: Calendar year.
      - name: relativity
        data_type: double
        description: The year's frequency over the book's average.
      - name: lower_bound
        data_type: double
        description: Low end of the 95% interval.
      - name: upper_bound
        data_type: double
        description: High end of the 95% interval.
      - name: fitted_relativity
        data_type: double
        description: The same, on a straight line of logs.
      - name: annual_trend
        data_type: double
        description: Yearly growth of frequency along that line.
