models:
  - name: factor_steps
    description: The steps of each number that is rated on a curve.
    columns:
      - name: factor
        description: The rating factor.
      - name: level
        description: A level of the factor.
      - name: lower_bound
        description: The row holds the numbers from here. NULL is open, or no number.
      - name: upper_bound
        description: It holds them up to here, not included. NULL is open, or no number.
