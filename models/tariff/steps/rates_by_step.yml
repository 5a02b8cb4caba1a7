models:
  - name: rates_by_step
    description: The rows of `rate_tables`, with a one-way row repeated for each step that it holds.
