models:
  - name: level_pairs
    description: Measures by each pair of levels of two factors.
    columns:
      - name: coverage
        description: The coverage.
      - name: factor
        description: The rating factor.
      - name: level
        description: A level of the factor.
      - name: other_factor
        description: The second factor.
      - name: other_level
        description: Its level.
      - name: exposure
        description: Motor vehicle-years.
      - name: reported_exposure
        description: Exposure × the share of its claims reported so far.
      - name: earned_premium
        description: Annual premium × the share of the year covered.
      - name: claim_count
        description: Claims reported that count in frequency.
      - name: ultimate_count
        description: Claims, with those not yet reported.
      - name: excess_cost
        description: As-if cost above the threshold.
      - name: ultimate_cost
        description: "As-if cost with late claims: developed capped cost, plus the excess."
      - name: historical_cost
        description: Ultimate cost at the prices of its own year.
