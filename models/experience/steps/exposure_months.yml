models:
  - name: exposure_months
    description: Exposure by month. It is empty unless claims have dates, or dated policy rows carry them.
    columns:
      - name: coverage
        description: The coverage.
      - name: year
        description: The year that it counts in.
      - name: month
        description: Counted from January of year 0.
      - name: exposure
        description: Motor vehicle-years.
