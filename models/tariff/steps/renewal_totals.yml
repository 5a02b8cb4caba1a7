models:
  - name: renewal_totals
    description: By coverage, the rebalancing factor and the renewing book's total.
    columns:
      - name: coverage
        description: The coverage.
      - name: balance
        description: What coefficients are multiplied by, so that the book's total does not move.
      - name: pure_premium
        description: Expected cost in the tariff year, after experience rating.
      - name: relative_variance
        description: Squared coefficient of variation of the book's total risk.
