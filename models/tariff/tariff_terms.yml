models:
  - name: tariff_terms
    description: Every figure besides relativities and experience that a price is made of.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: tariff_terms_key
          arguments: {columns: [coverage]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: tariff_year
        data_type: bigint
        description: The year that prices are for.
      - name: base_frequency
        data_type: double
        description: Claims per vehicle-year at the base levels, before trend.
      - name: base_premium
        data_type: double
        description: Frequency × severity at the base levels, before the excess load and trend.
      - name: excess_load
        data_type: double
        description: Whole cost over capped cost.
      - name: frequency_trend
        data_type: double
        description: From the book's average frequency to that of the tariff year.
      - name: trend
        data_type: double
        description: The whole factor from the experience to the tariff year.
      - name: credibility_method
        data_type: string
        description: The experience rating in use.
      - name: balance
        data_type: double
        description: What the coefficients of contracts with a record are multiplied by, so that the book's total does not move.
      - name: coefficient_floor
        data_type: double
        description: Lowest coefficient, if any.
      - name: coefficient_cap
        data_type: double
        description: Highest coefficient, if any.
      - name: safety
        data_type: double
        description: Safety loading, as a share of the pure premium.
      - name: fixed_cost
        data_type: double
        description: Per vehicle-year.
      - name: variable_cost
        data_type: double
        description: Share of the commercial premium.
      - name: commission
        data_type: double
        description: Share of the commercial premium.
      - name: profit
        data_type: double
        description: Share of the commercial premium.
      - name: minimum_premium
        data_type: double
        description: Per vehicle-year.
      - name: fee
        data_type: double
        description: Per contract and coverage.
      - name: tax
        data_type: double
        description: Share of the commercial premium.
      - name: effective_date
        data_type: date
        description: The first day of the new rates. A quote's ages are taken on it, unless the quote has its own.
      - name: basis
        data_type: string
        description: As in `rate_targets`, if that has the coverage.
      - name: target_change
        data_type: double
        description: The change that this basis asks of renewals.
      - name: selected_floor
        data_type: double
        description: The lowest coefficient that the edits leave, if any.
      - name: selected_cap
        data_type: double
        description: The highest coefficient that the edits leave, if any.
      - name: adds_loadings
        data_type: bigint
        description: It is 0 where a held tariff of whole premiums has its fixed cost, surcharges and minimum in it already, and otherwise 1.
      - name: edit_balance
        data_type: double
        description: What the base rate is multiplied by, so that the edits move no money in total.
      - name: rate_level
        data_type: double
        description: What it is then multiplied by, to meet the target. It is NULL for a held coverage that cannot be quoted.
