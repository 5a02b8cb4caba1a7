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
        description: "Its name: `<coverage>/<measure>` when built from claims."
      - name: coverage
        data_type: string
        description: NULL for a triangle given as input.
      - name: measure
        data_type: string
        description: "`reported_count`, `reported_cost`, `paid` or `incurred`."
      - name: valuation_date
        data_type: date
        description: Date of its latest diagonal.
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
