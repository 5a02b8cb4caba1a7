models:
  - name: monitoring_levels
    description: "Actual over expected, and the mix of risks: overall, by period and by level."
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: monitoring_levels_key
          arguments: {columns: [coverage, cut, factor, level]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: cut
        data_type: string
        description: "`overall`, `year`, `quarter` or `factor`."
      - name: factor
        data_type: string
        description: The rating factor, or the name of the cut.
      - name: level
        data_type: string
        description: The level, or the period.
      - name: position
        data_type: bigint
        description: The order of the levels.
      - name: lower_bound
        data_type: double
        description: Where a number's step starts.
      - name: is_new
        data_type: boolean
        description: Whether the tariff does not know the level, and so prices it at its factor's average.
      - name: exposure
        data_type: double
        description: Vehicle-years.
      - name: exposure_share
        data_type: double
        description: Of the coverage's exposure.
      - name: fitted_exposure_share
        data_type: double
        description: The same, in the experience that the tariff was fitted on.
      - name: claim_count
        data_type: bigint
        description: Claims reported.
      - name: expected_count
        data_type: double
        description: Claims that the tariff expects to have been reported by now, after experience rating.
      - name: count_ratio
        data_type: double
        description: Actual over expected.
      - name: count_ratio_lower
        data_type: double
        description: Of its 95% interval.
      - name: count_ratio_upper
        data_type: double
        description: Of its 95% interval.
      - name: ultimate_count
        data_type: double
        description: The reported claims, developed for late reports.
      - name: capped_cost
        data_type: double
        description: Reported cost up to the tariff's threshold, in the money of each year.
      - name: expected_cost
        data_type: double
        description: Capped cost that the tariff expects to have been reported by now.
      - name: cost_ratio
        data_type: double
        description: Actual over expected.
      - name: cost_ratio_lower
        data_type: double
        description: Of its 95% interval.
      - name: cost_ratio_upper
        data_type: double
        description: Of its 95% interval.
      - name: ultimate_capped_cost
        data_type: double
        description: The capped cost, developed.
      - name: selected_cost
        data_type: double
        description: The capped cost that `selected_rates` pays for. Without edits or targets it is the expected cost.
      - name: selected_ratio
        data_type: double
        description: The capped cost over that. Above 1, the tariff that was sold is too low.
