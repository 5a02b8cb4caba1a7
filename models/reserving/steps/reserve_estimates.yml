models:
  - name: reserve_estimates
    description: Every reserving method's results. A row without an origin is a total.
    columns:
      - name: triangle
        description: "Its name: `<coverage>/<measure>` when built from claims."
      - name: method
        description: "`chain_ladder`, `bornhuetter_ferguson`, `benktander`, `cape_cod`, `bootstrap` or `calibrated`."
      - name: note
        description: Why a value is NULL, flagged or replaced.
      - name: origin_month
        description: First month of the origin, counted from year 0.
      - name: latest
        description: The latest cumulative value.
      - name: earned_share
        description: "Under 1 for an origin that the valuation date cuts short: the share of a whole period's claims that has occurred."
      - name: reserve
        description: Ultimate less latest.
      - name: standard_error
        description: The standard error.
      - name: one_year_error
        description: Error of the next period's result, after Merz and Wüthrich.
      - name: percentile_05
        description: "5th percentile of the reserve."
      - name: percentile_50
        description: Median of the bootstrap.
      - name: percentile_75
        description: "75th percentile of the bootstrap."
      - name: percentile_95
        description: "95th percentile of the reserve."
      - name: percentile_995
        description: "99.5th percentile of the bootstrap."
