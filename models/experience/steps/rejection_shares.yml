models:
  - name: rejection_shares
    description: A sentence on how the rejected claims fall over the years, and one on the coverages, where that matters.
    columns:
      - name: cut
        description: "`year` or `coverage`."
      - name: message
        description: The sentence.
