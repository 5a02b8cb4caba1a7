models:
  - name: coverage_terms
    description: The length of each coverage's terms.
    columns:
      - name: coverage
        description: The coverage.
      - name: term_months
        description: As given, or else the usual one.
