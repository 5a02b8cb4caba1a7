models:
  - name: book_summary
    description: The experience of each coverage, and its reserve.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: book_summary_key
          arguments: {columns: [coverage]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: valuation_date
        data_type: date
        description: Everything dated later is hidden.
      - name: exposure
        data_type: double
        description: Motor vehicle-years.
      - name: earned_premium
        data_type: double
        description: Annual premium × the share of the year covered.
      - name: claim_count
        data_type: bigint
        description: Claims reported that count in frequency.
      - name: ultimate_count
        data_type: double
        description: Claims, with those not yet reported.
      - name: ultimate_cost
        data_type: double
        description: "As-if cost with late claims: developed capped cost, plus the excess."
      - name: frequency
        data_type: double
        description: Ultimate claims per vehicle-year.
      - name: average_cost
        data_type: double
        description: Ultimate as-if cost per claim.
      - name: loss_ratio
        data_type: double
        description: Ultimate cost at the prices of the day, over earned premium.
      - name: reserve
        data_type: double
        description: Ultimate less paid, at the prices of the day.
      - name: reserve_percentile_05
        data_type: double
        description: Low end of the calibrated 90% range.
      - name: reserve_percentile_95
        data_type: double
        description: High end of the calibrated 90% range.
