models:
  - name: risk_claims
    description: Claims and costs by risk and year.
    columns:
      - name: contract_id
        description: The contract.
      - name: coverage
        description: The coverage.
      - name: year
        description: Calendar year.
      - name: risk_id
        description: "The finest unit that claims trace to: a vehicle, a policy row, or (empty) the contract's other vehicles."
      - name: claim_count
        description: Claims reported that count in frequency.
      - name: shared_fault_count
        description: Claims with a liability between 0 and 1.
      - name: faultless_count
        description: Claims that count although their liability is 0.
      - name: claim_cost
        description: Net cost, at the prices of the day.
      - name: as_if_cost
        description: Net cost at the prices of the valuation year.
      - name: capped_cost
        description: As-if cost, each claim up to the coverage's threshold.
      - name: risk_key
        description: One number for the risk and year.
