models:
  - name: tariff_contracts
    description: The price of each contract that had cover in the last year, for the vehicles of its last covered day. Premiums are for the whole contract.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: tariff_contracts_key
          arguments: {columns: [contract_id, coverage]}
    columns:
      - name: contract_id
        data_type: string
        description: The contract.
      - name: coverage
        data_type: string
        description: The coverage.
      - name: segment
        data_type: string
        description: The contract's segment on its last covered day of the year.
      - name: in_force
        data_type: boolean
        description: Whether it is still covered at the valuation date.
      - name: vehicles
        data_type: double
        description: Motor vehicles.
      - name: prior_frequency
        data_type: double
        description: Claims per vehicle-year, from the factors alone.
      - name: z
        data_type: double
        description: "Credibility: the weight of own experience, 0 to 1."
      - name: coefficient
        data_type: double
        description: What experience multiplies the prior by, after the floor, the cap and rebalancing.
      - name: frequency
        data_type: double
        description: Claims per vehicle-year, after experience rating.
      - name: expected_count
        data_type: double
        description: Vehicles × frequency, which adds up.
      - name: prior_premium
        data_type: double
        description: Pure premium from the factors alone.
      - name: pure_premium
        data_type: double
        description: Expected cost in the tariff year, after experience rating.
      - name: commercial_premium
        data_type: double
        description: The selected premium with loadings, surcharge and minimum, before fee and tax.
      - name: total_premium
        data_type: double
        description: Commercial premium, fee and tax.
      - name: current_premium
        data_type: double
        description: Annual premium today.
      - name: renewal_premium
        data_type: double
        description: The commercial premium, aimed at `target_change` and held within `max_increase` and `max_decrease`. A held coverage keeps today's premium.
      - name: renewal_limit
        data_type: string
        description: "The limit that holds the renewal premium, if one does: `max_increase`, `max_decrease` or `minimum_premium`."
      - name: prior_commercial_premium
        data_type: double
        description: The commercial premium without experience rating.
      - name: selected_premium
        data_type: double
        description: The pure premium after the edits and the target. The loadings apply to it.
      - name: selected_coefficient
        data_type: double
        description: The coefficient, as the edits bound it.
      - name: technical_premium
        data_type: double
        description: The commercial premium that there would be without edits or targets.
