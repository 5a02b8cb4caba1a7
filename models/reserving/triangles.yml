models:
  - name: triangles
    description: Each triangle, with its size and the choices that apply to it.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: triangles_key
          arguments: {columns: [triangle]}
          config: {tags: [thorough]}
    columns:
      - name: triangle
        data_type: string
        description: Its name. If absent, `all`. See also `triangle_columns`.
      - name: coverage
        data_type: string
        description: NULL for a triangle given as input.
      - name: measure
        data_type: string
        description: "`paid`, `incurred`, `reported_count`, `closed_count`, `reported_cost` or `capped_incurred`. NULL for a given triangle whose name ends otherwise."
      - name: valuation_date
        data_type: date
        description: The date of the cell, or its year, quarter or month.
      - name: origins
        data_type: bigint
        description: Number of origins.
      - name: ages
        data_type: bigint
        description: Number of ages.
      - name: average
        data_type: string
        description: "`volume` or `simple`."
      - name: last_periods
        data_type: bigint
        description: Link ratios used at each age. NULL for all.
      - name: tail_curve
        data_type: string
        description: "`none`, `exponential` or `inverse_power`."
      - name: tail_factor
        data_type: double
        description: A given tail.
      - name: is_bootstrapped
        data_type: boolean
        description: Whether it fits in `bootstrap_budget`.
