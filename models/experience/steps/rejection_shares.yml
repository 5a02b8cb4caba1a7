models:
  - name: rejection_shares
    description: A sentence on how the rejected claims fall over the years, and one on the coverages, where that matters.
    columns:
      - name: note
        description: A code and its figures, as JSON.
