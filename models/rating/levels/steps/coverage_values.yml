models:
  - name: coverage_values
    description: Each value of each factor, as it came, in each coverage.
    columns:
      - name: coverage
        description: The coverage.
      - name: factor
        description: The rating factor.
      - name: value
        description: As in the policies.
      - name: exposure
        description: Motor vehicle-years.
      - name: raw_number
        description: The value, if it is a number.
      - name: number
        description: That number, to twelve digits.
