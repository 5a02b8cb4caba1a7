models:
  - name: renewal_pairs
    description: The relativities of each pair, for each combination of its levels.
