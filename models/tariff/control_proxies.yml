models:
  - name: control_proxies
    description: For each control, what its levels pay on average, and which rated terms stand in for it. It is empty without a control.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: control_proxies_key
          arguments: {columns: [coverage, factor, level, term]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: factor
        data_type: string
        description: A factor that `factor_rules` makes a control.
      - name: level
        data_type: string
        description: Its level.
      - name: term
        data_type: string
        description: A term of `selected_rates`, or `experience rating`.
      - name: vehicles
        data_type: double
        description: The level's motor vehicles that renew.
      - name: average_premium
        data_type: double
        description: Their average selected premium.
      - name: price_ratio
        data_type: double
        description: That average over the coverage's.
      - name: ratio_without
        data_type: double
        description: The same ratio, with this term taken out of every price.
      - name: proxy_effect
        data_type: double
        description: The first ratio over the second, less 1. It is how much dearer this term makes the level.
