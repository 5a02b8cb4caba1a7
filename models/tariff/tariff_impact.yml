models:
  - name: tariff_impact
    description: New against current premiums, by every cut. A contract counts at the levels of its largest group of vehicles.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: tariff_impact_key
          arguments: {columns: [coverage, basis, cut, factor, level]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: basis
        data_type: string
        description: The policies' own `premium`, or the `current_tariff`.
      - name: cut
        data_type: string
        description: "`overall`, `factor`, `change`, `observed_frequency`, `segment`, `fleet_size` or `fleet_size_and_segment`."
      - name: factor
        data_type: string
        description: The rating factor.
      - name: level
        data_type: string
        description: A level of the factor.
      - name: contracts
        data_type: bigint
        description: Number of contracts.
      - name: winners
        data_type: bigint
        description: Contracts that pay less.
      - name: losers
        data_type: bigint
        description: Contracts that pay more.
      - name: capped_contracts
        data_type: bigint
        description: Contracts whose rise is over the cap.
      - name: current_premium
        data_type: double
        description: Annual premium today.
      - name: new_premium
        data_type: double
        description: The new commercial premium.
      - name: frequency_effect
        data_type: double
        description: The part of the change that comes from the a priori tariff and its loadings.
      - name: credibility_effect
        data_type: double
        description: The part of the change that comes from experience rating.
      - name: cap_cost
        data_type: double
        description: Premium forgone if rises stop at the cap.
      - name: change
        data_type: double
        description: New premium over current, less 1.
