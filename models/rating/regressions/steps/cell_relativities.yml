models:
  - name: cell_relativities
    description: Each cell's relativities, with the base rates that balance them.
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
      - name: tariff_class
        description: "Class of frequency: 1 is the lowest."
      - name: severity_adjustment
        description: "What its severity is multiplied by, beyond its levels' relativities: the product of its pairs."
      - name: base_excess_relativity
        description: The `excess_relativity` of the base rate.
      - name: excess_relativity
        description: How much of `severity_relativity` is due to large claims.
