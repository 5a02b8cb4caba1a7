models:
  - name: reported_shares
    description: Each quarter's share of a contract's year.
    columns:
      - name: contract_id
        description: The contract.
      - name: coverage
        description: The coverage.
      - name: year
        description: Calendar year.
      - name: exposure_share
        description: Of the year's exposure.
      - name: count_share
        description: Of the year's ultimate claims, those that occur in the quarter and should be reported by now.
      - name: cost_share
        description: The same for capped cost.
      - name: quarter
        description: From 1 to 4.
      - name: ultimate_count_share
        description: The quarter's share of the exposure, weighted by the tariff's seasons.
      - name: ultimate_cost_share
        description: The same, in cost.
