models:
  - name: report_delays
    description: Days from occurrence to report. Recent years lack their slowest claims.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: report_delays_key
          arguments: {columns: [coverage, occurrence_year]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: occurrence_year
        data_type: bigint
        description: Year of occurrence.
      - name: claims
        data_type: bigint
        description: Claims with both dates.
      - name: mean_days
        data_type: double
        description: The mean delay.
      - name: within_30_days
        data_type: double
        description: Share reported within 30 days.
      - name: within_90_days
        data_type: double
        description: Share reported within 90 days.
      - name: within_365_days
        data_type: double
        description: Share reported within a year.
      - name: longest_days
        data_type: bigint
        description: The longest delay.
