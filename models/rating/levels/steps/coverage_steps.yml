models:
  - name: coverage_steps
    description: Where each coverage cuts each number, and the steps that all those cuts make together.
    columns:
      - name: factor
        description: The rating factor.
      - name: coverage
        description: The coverage. NULL for the steps of the whole book.
      - name: level
        description: The name of a step of the whole book.
      - name: lower_bound
        description: The least number in the step. NULL is open.
      - name: upper_bound
        description: Where the next step of the whole book begins.
