models:
  - name: monitoring_alerts
    description: What has moved by more than chance, allowing for the number of comparisons.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: monitoring_alerts_key
          arguments: {columns: [coverage, target, cut, factor, level]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: target
        data_type: string
        description: "`frequency`, or `severity` for the average cost."
      - name: cut
        data_type: string
        description: "`overall`, `year` or `factor`."
      - name: factor
        data_type: string
        description: The rating factor, or the name of the cut.
      - name: level
        data_type: string
        description: The level, or the year.
      - name: actual
        data_type: double
        description: Claims, or their capped cost.
      - name: expected
        data_type: double
        description: By the tariff, times the level's actual over expected in the tariff's own experience.
      - name: change
        data_type: double
        description: Actual over expected, less 1.
      - name: z
        data_type: double
        description: The move, in standard errors.
      - name: p_value
        data_type: double
        description: Allowing for all the comparisons, of which each factor's have an equal share.
      - name: comparisons
        data_type: bigint
        description: How many were made.
      - name: message
        data_type: string
        description: In words.
