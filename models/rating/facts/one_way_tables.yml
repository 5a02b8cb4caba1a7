models:
  - name: one_way_tables
    description: The book by level of each factor, and by year, segment and fleet size. Measures add up within one cut and factor.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: one_way_tables_key
          arguments: {columns: [coverage, cut, factor, level]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: cut
        data_type: string
        description: "`factor`, `year`, `segment` or `fleet_size`."
      - name: factor
        data_type: string
        description: The rating factor.
      - name: level
        data_type: string
        description: A level of the factor.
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
      - name: historical_cost
        data_type: double
        description: Ultimate cost at the prices of its own year.
      - name: frequency
        data_type: double
        description: Ultimate claims per vehicle-year.
      - name: frequency_lower
        data_type: double
        description: Low end of the 95% Poisson interval.
      - name: frequency_upper
        data_type: double
        description: High end of the 95% Poisson interval.
      - name: average_cost
        data_type: double
        description: Ultimate as-if cost per claim.
      - name: loss_ratio
        data_type: double
        description: Ultimate cost at the prices of the day, over earned premium.
      - name: combined_ratio
        data_type: double
        description: Loss ratio plus costs and commission.
