models:
  - name: monitoring_totals
    description: How well the tariff has foretold each coverage.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: monitoring_totals_key
          arguments: {columns: [coverage]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: valuation_date
        data_type: date
        description: Of the later records.
      - name: exposure
        data_type: double
        description: Vehicle-years.
      - name: new_level_exposure
        data_type: double
        description: Vehicle-years that have a level which the tariff does not know.
      - name: earned_premium
        data_type: double
        description: Premium earned.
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
      - name: prior_expected_count
        data_type: double
        description: The expected count from the factors alone.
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
      - name: excess_cost
        data_type: double
        description: Reported cost above the threshold.
      - name: expected_excess_cost
        data_type: double
        description: What the tariff's excess load allows for it.
      - name: deviance_explained
        data_type: double
        description: The share of the Poisson deviance that the tariff explains, against its own average frequency.
      - name: prior_deviance_explained
        data_type: double
        description: The same, from the factors alone.
      - name: second_deviance_explained
        data_type: double
        description: The same, for the second tariff.
      - name: gini
        data_type: double
        description: How well the expected frequency ranks the risks. At 0 it does no better than chance.
      - name: selected_cost
        data_type: double
        description: The capped cost that `selected_rates` pays for. Without edits or targets it is the expected cost.
      - name: selected_ratio
        data_type: double
        description: The capped cost over that. Above 1, the tariff that was sold is too low.
