models:
  - name: price_checks
    description: "The tariff against the experience that it was fitted on: by level, by year, and by the columns of the policies that are not rated."
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: price_checks_key
          arguments: {columns: [coverage, factor, level]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: factor
        data_type: string
        description: A factor, a pair, `year`, or another column of the policies.
      - name: level
        data_type: string
        description: One of its levels. An unrated number with over 20 values is in eight bands.
      - name: actual_cost
        data_type: double
        description: Ultimate as-if cost, large losses included. NULL in a book without amounts.
      - name: expected_cost
        data_type: double
        description: The tariff's cost, before trend and experience rating. Except on the rows of `year`, each year is first scaled to its own total.
      - name: ratio_lower
        data_type: double
        description: Lower end of the 95% interval of actual over expected cost. NULL where there are too few claims.
      - name: ratio_upper
        data_type: double
        description: Its upper end.
      - name: is_alert
        data_type: boolean
        description: Whether it departs from the tariff, or changes from year to year, by more than chance. That allows for the number of tests.
      - name: kind
        data_type: string
        description: "`factor`, `pair`, `year`, or `unrated` for a column of the policies that is not a factor."
      - name: ratio
        data_type: double
        description: Actual over expected cost.
      - name: exposure
        data_type: double
        description: Motor vehicle-years.
      - name: actual_count
        data_type: double
        description: Claims, with those not yet reported.
      - name: expected_count
        data_type: double
        description: The claims that the tariff expects, scaled as the cost is.
      - name: count_ratio
        data_type: double
        description: Actual over expected claims.
      - name: count_ratio_lower
        data_type: double
        description: Lower end of the 95% interval of actual over expected claims.
      - name: count_ratio_upper
        data_type: double
        description: Its upper end.
      - name: p_value
        data_type: double
        description: For its departure in cost, in number or in average cost, times the number of tests. A departure in cost of under 3% gets 1.
      - name: stability_p_value
        data_type: double
        description: For its changes from year to year, times the number of tests.
      - name: holds_over_years
        data_type: boolean
        description: Whether a level of a factor or a pair is the same in every year, within chance. NULL where that cannot be tested.
      - name: note
        data_type: string
        description: What was found, or why it is not tested.
      - name: note_code
        data_type: string
        description: The code of the note.
