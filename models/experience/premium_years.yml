models:
  - name: premium_years
    description: Written, earned and unearned premium by calendar year. It has rows when the policies give `written_premium`.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: premium_years_key
          arguments: {columns: [coverage, year]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: year
        data_type: bigint
        description: Calendar year.
      - name: written_premium
        data_type: double
        description: Premium of the rows that start in the year, less refunds.
      - name: earned_premium
        data_type: double
        description: Premium for the days of the year, up to the valuation date. It includes excluded risks.
      - name: unearned_premium
        data_type: double
        description: Premium for later days, at the end of the year or at the valuation date. It is last year's, plus written, less earned.
      - name: excluded_premium
        data_type: double
        description: The part of the earned premium that `exclusions` keeps out of `contract_years`.
