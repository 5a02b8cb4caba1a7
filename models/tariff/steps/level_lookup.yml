models:
  - name: level_lookup
    description: "How a quote finds a value's level: by name, or else by range."
    columns:
      - name: factor
        description: The rating factor.
      - name: name
        description: A value, or the name of a level or a band. NULL on a range.
      - name: lower_bound
        description: The row holds the numbers from here. NULL is open, or no number.
      - name: upper_bound
        description: It holds them up to here, not included. NULL is open, or no number.
      - name: level
        description: A level of the factor.
