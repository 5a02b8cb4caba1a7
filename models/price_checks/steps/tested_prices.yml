models:
  - name: tested_prices
    description: The tests of each level. Their p-values allow for the number of tests within the factor.
    columns:
      - name: coverage
        description: The coverage.
      - name: kind
        description: "`factor`, `pair`, `year`, or `unrated` for a column of the policies that is not a factor."
      - name: factor
        description: The factor, pair or column, or `year`.
      - name: level
        description: One of its levels.
      - name: note
        description: Why it is not tested.
      - name: actual_cost
        description: Ultimate as-if cost, large losses included. NULL in a book without amounts.
      - name: expected_cost
        description: The tariff's cost, before trend and experience rating. Except on the rows of `year`, each year is first scaled to its own total.
      - name: ratio_lower
        description: Lower end of the 95% interval of actual over expected cost. NULL where there are too few claims.
      - name: ratio_upper
        description: Its upper end.
      - name: exposure
        description: Motor vehicle-years.
      - name: actual_count
        description: Claims, with those not yet reported.
      - name: expected_count
        description: The claims that the tariff expects, scaled as the cost is.
      - name: count_ratio_lower
        description: Lower end of the 95% interval of actual over expected claims.
      - name: count_ratio_upper
        description: Its upper end.
      - name: p_value
        description: For its departure from the tariff.
      - name: stability_p_value
        description: For its changes from year to year.
      - name: cost_trend
        description: "On the rows of `year`: the yearly growth of the as-if cost per claim, net of the mix of risks."
      - name: cost_trend_p_value
        description: For that growth.
      - name: note_code
        description: The code of the note.
