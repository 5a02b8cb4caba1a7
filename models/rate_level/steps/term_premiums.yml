models:
  - name: term_premiums
    description: Earned premium, by the start of the term that it belongs to.
    columns:
      - name: coverage
        description: The coverage.
      - name: year
        description: Calendar year.
      - name: term_time
        description: When the term began, in years. It is empty for rows without dates.
      - name: earned_premium
        description: Premium earned in the year.
