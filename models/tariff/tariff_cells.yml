models:
  - name: tariff_cells
    description: The price of a vehicle-year in each cell, in the tariff year. It has a column per factor.
    config:
      meta:
        other_columns: Level of the rating factor of that name.
    data_tests:
      - unique_key:
          name: tariff_cells_key
          arguments: {columns: [coverage, cell_id]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: cell_id
        data_type: bigint
        description: A combination of levels.
      - name: tariff_class
        data_type: bigint
        description: "Class of frequency: 1 is the lowest."
      - name: exposure
        data_type: double
        description: Motor vehicle-years.
      - name: frequency
        data_type: double
        description: Claims per vehicle-year, in the tariff year.
      - name: severity
        data_type: double
        description: Capped cost per claim, times the cell's excess relativity from `rate_tables`, which is 1 unless large losses fall on some levels.
      - name: excess_load
        data_type: double
        description: The coverage's whole cost over its capped cost.
      - name: trend
        data_type: double
        description: The whole factor from the experience to the tariff year.
      - name: pure_premium
        data_type: double
        description: "Per vehicle-year: frequency × severity × excess load."
      - name: frequency_adjustment
        data_type: double
        description: "What the cell's frequency is multiplied by, beyond its levels' relativities: the product of its other terms in `rate_tables`."
      - name: claim_count
        data_type: bigint
        description: Claims reported that count in frequency.
      - name: ultimate_count
        data_type: double
        description: Claims, with those not yet reported.
      - name: ultimate_cost
        data_type: double
        description: "As-if cost with late claims: developed capped cost, plus the excess."
      - name: expected_count
        data_type: double
        description: Exposure × frequency, which adds up.
      - name: expected_cost
        data_type: double
        description: Exposure × pure premium, which adds up.
      - name: severity_adjustment
        data_type: double
        description: "What its severity is multiplied by, beyond its levels' relativities: the product of its pairs."
