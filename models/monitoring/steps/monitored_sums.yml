models:
  - name: monitored_sums
    description: Sums by period and level, with what their variances need.
    columns:
      - name: coverage
        description: The coverage.
      - name: cut
        description: "`overall`, `year`, `quarter` or `factor`."
      - name: factor
        description: The rating factor, or the name of the cut.
      - name: level
        description: The level, or the period.
      - name: is_new
        description: Whether the tariff does not know the level.
      - name: exposure
        description: Vehicle-years.
      - name: claim_count
        description: Claims reported.
      - name: capped_cost
        description: Their capped cost.
      - name: expected_count
        description: Claims that should be reported by now.
      - name: expected_ultimate_count
        description: Claims expected in the end.
      - name: expected_cost
        description: Capped cost that should be reported by now.
      - name: expected_ultimate_cost
        description: Capped cost expected in the end.
      - name: cost_of_count
        description: The capped cost expected of the claims that were reported.
      - name: squares
        description: Over contracts, the sum of the squared expected count.
      - name: new_squares
        description: The same, over contracts that the tariff did not know.
      - name: heterogeneity
        description: The variance of a contract's hidden risk.
      - name: cost_dispersion
        description: The squared coefficient of variation of a claim's cost.
      - name: fitted_exposure
        description: In the tariff's own experience.
      - name: fitted_claims
        description: The claims that the tariff's rate rests on.
      - name: fitted_count_ratio
        description: Actual over expected claims, in the tariff's own experience.
      - name: fitted_severity_ratio
        description: The same for the average cost.
      - name: selected_cost
        description: The expected cost at the selected rates.
