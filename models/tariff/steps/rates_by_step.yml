models:
  - name: rates_by_step
    description: The rows of `rate_tables`, with a one-way row repeated for each step that it holds.
    columns:
      - name: coverage
        description: As in `rate_tables`.
      - name: target
        description: As in `rate_tables`.
      - name: term
        description: As in `rate_tables`.
      - name: factor
        description: As in `rate_tables`.
      - name: level
        description: The level, or one step of a row that holds several.
      - name: lower_bound
        description: As in `rate_tables`.
      - name: upper_bound
        description: As in `rate_tables`.
      - name: position
        description: As in `rate_tables`.
      - name: second_factor
        description: As in `rate_tables`.
      - name: second_level
        description: As in `rate_tables`.
      - name: second_lower_bound
        description: As in `rate_tables`.
      - name: second_upper_bound
        description: As in `rate_tables`.
      - name: second_position
        description: As in `rate_tables`.
      - name: third_factor
        description: As in `rate_tables`.
      - name: third_level
        description: As in `rate_tables`.
      - name: third_lower_bound
        description: As in `rate_tables`.
      - name: third_upper_bound
        description: As in `rate_tables`.
      - name: third_position
        description: As in `rate_tables`.
      - name: relativity
        description: As in `rate_tables`.
      - name: excess_relativity
        description: As in `rate_tables`.
      - name: exposure
        description: The row's exposure, shared among its steps.
