models:
  - name: year_end_vehicles
    description: Motor vehicles in force at each year end, without the excluded ones.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: year_end_vehicles_key
          arguments: {columns: [coverage, year]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: year
        data_type: bigint
        description: Calendar year.
      - name: counted_on
        data_type: date
        description: "31 December, or the valuation date."
      - name: vehicles
        data_type: double
        description: Motor vehicles in force on that day.
