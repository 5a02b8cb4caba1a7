models:
  - name: monitored_years
    description: The monitored years, with the tariff's index and its yearly development.
    columns:
      - name: coverage
        description: The coverage.
      - name: year
        description: Calendar year.
      - name: price_level
        description: The index, against the tariff's valuation year.
      - name: count_factor
        description: From reported to ultimate claims, in the tariff's year of the same age.
      - name: cost_factor
        description: The same for capped cost.
      - name: growth_factor
        description: The part of it that is the growth of known claims.
      - name: is_developed
        description: Whether the tariff was developed.
