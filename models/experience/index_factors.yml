models:
  - name: index_factors
    description: What takes a year's costs to the prices of the valuation year and of the tariff year.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: index_factors_key
          arguments: {columns: [coverage, year]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: year
        data_type: bigint
        description: Calendar year.
      - name: growth
        data_type: double
        description: Of the index, from the year before.
      - name: to_valuation_year
        data_type: double
        description: From the year's prices to the valuation year's.
      - name: to_tariff_year
        data_type: double
        description: From the year's prices to the tariff year's.
      - name: is_indexed
        data_type: boolean
        description: Whether any index applies.
      - name: is_extrapolated
        data_type: boolean
        description: Whether the last known growth stands in.
      - name: problem
        data_type: string
        description: "Always NULL in a finished build: a missing year stops it."
