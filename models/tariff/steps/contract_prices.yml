models:
  - name: contract_prices
    description: Each renewing contract's running premium after every step.
    columns:
      - name: contract_id
        description: The contract.
      - name: coverage
        description: The coverage.
      - name: vehicles
        description: Motor vehicles.
      - name: prior_frequency
        description: Claims per vehicle-year, from the factors alone.
      - name: coefficient
        description: What experience multiplies the prior by, after the floor, the cap and rebalancing.
      - name: frequency
        description: Ultimate claims per vehicle-year.
      - name: base_premium
        description: Frequency × severity at the base levels, before the excess load and trend.
      - name: factor_premium
        description: After the relativities.
      - name: excess_loaded_premium
        description: After the excess load.
      - name: prior_premium
        description: Pure premium from the factors alone.
      - name: pure_premium
        description: Expected cost in the tariff year, after experience rating.
      - name: safe_premium
        description: After the safety loading.
      - name: costed_premium
        description: After fixed costs.
      - name: gross_premium
        description: After variable costs, commission and profit.
      - name: surcharged_premium
        description: After the surcharge.
      - name: commercial_premium
        description: With loadings, surcharge and minimum, before fee and tax.
      - name: prior_commercial_premium
        description: The commercial premium without experience rating.
      - name: premium_with_fee
        description: After the fee.
      - name: total_premium
        description: Commercial premium, fee and tax.
      - name: segment
        description: The contract's segment on its last covered day of the year.
      - name: z
        description: "Credibility: the weight of own experience, 0 to 1."
      - name: current_premium
        description: Annual premium today.
      - name: last_day
        description: The last day of its cover.
      - name: selected_premium
        description: The pure premium after the edits and the target. The loadings apply to it.
      - name: selected_coefficient
        description: The coefficient, as the edits bound it.
      - name: technical_premium
        description: The commercial premium that there would be without edits or targets.
