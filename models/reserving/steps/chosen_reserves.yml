models:
  - name: chosen_reserves
    description: Reserves by origin of the claims' triangles, by the method that feeds the tariff.
    columns:
      - name: triangle
        description: "Its name: `<coverage>/<measure>` when built from claims."
      - name: coverage
        description: The coverage.
      - name: measure
        description: "`reported_count`, `reported_cost`, `paid` or `incurred`."
      - name: method
        description: "`chain_ladder`, `bornhuetter_ferguson`, `benktander`, `cape_cod`, `bootstrap` or `calibrated`."
      - name: origin_month
        description: First month of the origin, counted from year 0.
      - name: latest
        description: The latest cumulative value.
      - name: reserve
        description: Ultimate less latest.
