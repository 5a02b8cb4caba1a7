models:
  - name: cells
    description: Measures by coverage and cell, with the cell's levels.
    config:
      meta:
        other_columns: The level of the nth factor.
    columns:
      - name: coverage
        description: The coverage.
      - name: cell_id
        description: A combination of levels.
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
