models:
  - name: triangle_choices
    description: Averages, tails, picks, premiums and shares by triangle. A row applies to the triangle, an origin, an age or a cell.
    columns:
      - name: triangle
        description: "Its name: `<coverage>/<measure>` when built from claims."
      - name: origin_month
        description: First month of the origin, counted from year 0.
      - name: age
        description: Months since the origin began.
      - name: average
        description: "`volume` or `simple`."
      - name: last_periods
        description: Link ratios used at each age. NULL for all.
      - name: tail_curve
        description: "`none`, `exponential` or `inverse_power`."
      - name: tail_factor
        description: A given tail.
      - name: bootstrap_seed
        description: Seed of the triangle's draws. NULL if it gets none.
      - name: is_excluded
        description: Whether the link ratio is left out.
      - name: factor
        description: A factor picked by hand.
      - name: premium
        description: Premium.
      - name: loss_ratio
        description: Prior ultimate over premium.
      - name: earned_share
        description: "Under 1 for an origin that the valuation date cuts short: the share of a whole period's claims that has occurred."
