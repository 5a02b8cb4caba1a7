models:
  - name: cell_rates
    description: Balanced frequency and severity by cell, at the prices of the valuation year.
    columns:
      - name: coverage
        description: The coverage.
      - name: cell_id
        description: A combination of levels.
      - name: frequency_adjustment
        description: What the cell's frequency is multiplied by, beyond its levels' relativities.
      - name: frequency_relativity
        description: The cell's frequency over the base.
      - name: severity_relativity
        description: The cell's severity over the base.
      - name: base_frequency
        description: Claims per vehicle-year at the base levels, before trend.
      - name: base_premium
        description: Frequency × severity at the base levels, before the excess load and trend.
      - name: frequency
        description: Ultimate claims per vehicle-year.
      - name: severity
        description: Cost per counted claim, before the excess load.
      - name: tariff_class
        description: "Class of frequency: 1 is the lowest."
      - name: severity_adjustment
        description: "What its severity is multiplied by, beyond its levels' relativities: the product of its pairs."
      - name: base_excess_relativity
        description: The `excess_relativity` of the base rate.
      - name: capped_severity
        description: Capped cost per counted claim.
