models:
  - name: premium_fits
    description: By coverage, the tables that the last year's premiums follow. It is empty unless `start_from` is `premiums`.
    columns:
      - name: coverage
        description: The coverage.
      - name: rates
        description: The rows of those tables.
      - name: fit
        description: How much of the premiums they leave unexplained.
