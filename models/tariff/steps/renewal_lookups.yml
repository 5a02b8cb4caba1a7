models:
  - name: renewal_lookups
    description: The level of each value that a vehicle renews at.
