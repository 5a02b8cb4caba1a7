models:
  - name: coverage_years
    description: Exposure and premium by coverage and year, before exclusions.
    columns:
      - name: coverage
        description: The coverage.
      - name: year
        description: Calendar year.
      - name: exposure
        description: Motor vehicle-years.
      - name: earned_premium
        description: Annual premium × the share of the year covered.
      - name: risks
        description: Number of risk-years.
