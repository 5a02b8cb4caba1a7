models:
  - name: monitoring_lift
    description: Lift and double lift. Risks with one forecast stay together, so a tenth may be missing.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: monitoring_lift_key
          arguments: {columns: [coverage, basis, decile]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: basis
        data_type: string
        description: "`frequency` and `pure_premium` sort risks by the forecast. `premium` and `second_tariff` are double lifts, which sort them by the forecast over that other price."
      - name: measure
        data_type: string
        description: Whether the amounts are a `count` or a capped `cost`.
      - name: decile
        data_type: bigint
        description: The tenth of exposure, from the lowest.
      - name: exposure
        data_type: double
        description: Vehicle-years, times the share of claims that should be reported by now.
      - name: actual
        data_type: double
        description: As reported.
      - name: expected
        data_type: double
        description: By the tariff.
      - name: other
        data_type: double
        description: The premium, or what the second tariff expects.
      - name: actual_index
        data_type: double
        description: Per vehicle-year, against the coverage's average.
      - name: expected_index
        data_type: double
        description: Likewise.
      - name: other_index
        data_type: double
        description: Likewise.
