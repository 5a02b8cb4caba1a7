models:
  - name: seasonal_pattern
    description: How a day of each month compares with an average day. Every figure is 1 unless the claims show seasons beyond chance. It needs occurrence dates.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: seasonal_pattern_key
          arguments: {columns: [coverage, month]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: month
        data_type: bigint
        description: From 1 to 12.
      - name: frequency
        data_type: double
        description: Claims per day of cover, over the average.
      - name: severity
        data_type: double
        description: Capped cost per claim, over the average.
