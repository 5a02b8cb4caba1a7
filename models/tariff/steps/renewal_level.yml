models:
  - name: renewal_level
    description: What takes each coverage's rates to their targets. The row without a coverage is the book's.
    columns:
      - name: coverage
        description: The coverage.
      - name: edit_balance
        description: The factor on the base rate at which the edits move no money in total.
      - name: rate_level
        description: The further factor on it that meets `rate_targets`.
      - name: base_rate_factor
        description: The factor on commercial premiums at which renewals meet `target_change`.
      - name: problem
        description: Why a target cannot be met.
