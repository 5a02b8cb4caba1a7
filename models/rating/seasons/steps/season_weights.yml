models:
  - name: season_weights
    description: In a coverage with seasons, each contract-year that is not a whole year. Any other has weights of 1.
    columns:
      - name: contract_id
        description: The contract.
      - name: coverage
        description: The coverage.
      - name: year
        description: Calendar year.
      - name: count_weight
        description: Claims on its days, over those on average days.
      - name: cost_weight
        description: The same, in cost.
      - name: exposure
        description: Motor vehicle-years.
