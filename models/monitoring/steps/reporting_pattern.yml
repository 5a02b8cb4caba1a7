models:
  - name: reporting_pattern
    description: The share of claims that is reported by each age.
    columns:
      - name: coverage
        description: The coverage.
      - name: measure
        description: "`reported_count` or `reported_cost`."
      - name: age
        description: Months from the month of occurrence.
      - name: share
        description: Of the ultimate.
      - name: is_last
        description: Whether it also holds for greater ages.
