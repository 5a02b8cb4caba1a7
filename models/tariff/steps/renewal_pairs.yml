models:
  - name: renewal_pairs
    description: The relativities of each pair, for each combination of its levels.
    columns:
      - name: coverage
        description: The coverage.
      - name: frequency
        description: The relativity of the frequency.
      - name: severity
        description: The relativity of the cost of a claim.
      - name: factor
        description: A factor of the term.
      - name: level
        description: Its level.
      - name: second_factor
        description: A factor of the term.
      - name: second_level
        description: Its level.
      - name: third_factor
        description: A factor of the term.
      - name: third_level
        description: Its level.
