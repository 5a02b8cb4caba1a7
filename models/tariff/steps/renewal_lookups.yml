models:
  - name: renewal_lookups
    description: The level of each value that a vehicle renews at.
    columns:
      - name: factor
        description: The factor.
      - name: value
        description: The value.
      - name: level
        description: Its level, if it has one.
      - name: far_from
        description: The range that was fitted, if the value is far outside it.
