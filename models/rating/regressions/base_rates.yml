models:
  - name: base_rates
    description: The rates that relativities multiply, and the loads on top of them.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: base_rates_key
          arguments: {columns: [coverage]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: base_frequency
        data_type: double
        description: Claims per vehicle-year at the base levels, before trend.
      - name: base_severity
        data_type: double
        description: Cost per counted claim at the base levels, before the excess load and trend.
      - name: base_premium
        data_type: double
        description: Frequency × severity at the base levels, before the excess load and trend.
      - name: excess_load
        data_type: double
        description: Whole cost over capped cost.
      - name: excess_basis
        data_type: string
        description: "`experience` or `pareto`."
      - name: frequency_trend
        data_type: double
        description: From the book's average frequency to that of the tariff year.
      - name: cost_trend
        data_type: double
        description: From the prices of the valuation year to those of the tariff year.
      - name: tariff_year
        data_type: bigint
        description: The year that prices are for.
      - name: trend
        data_type: double
        description: The whole factor from the experience to the tariff year.
      - name: frequency_season
        data_type: double
        description: The part of `frequency_trend` that takes the book's days to those of a whole year. It is 1 without seasons.
      - name: severity_season
        data_type: double
        description: The same part of `cost_trend`.
