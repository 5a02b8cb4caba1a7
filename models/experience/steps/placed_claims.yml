models:
  - name: placed_claims
    description: Each known claim, with the risk that it counts in and the risk that bears its cost.
    columns:
      - name: input
        description: "`policies`, `claims`, `movements` or `triangles`."
      - name: row_number
        description: Counted from the first data row.
      - name: claim_id
        description: The claim.
      - name: contract_id
        description: The contract.
      - name: vehicle_id
        description: The named vehicle. NULL for unnamed ones.
      - name: coverage
        description: The coverage.
      - name: cost_coverage
        description: The coverage that bears the cost, after routing.
      - name: year
        description: Calendar year.
      - name: risk_id
        description: "The finest unit that claims trace to: a vehicle, a policy row, or (empty) the contract's other vehicles."
      - name: cost_risk_id
        description: The risk that bears the cost.
      - name: occurrence_date
        description: When the claim occurred.
      - name: report_date
        description: When the claim was reported.
      - name: settlement_date
        description: When the claim was settled, if by the valuation date.
      - name: liability
        description: Share of fault, 0 to 1.
      - name: claims
        description: Number of claims.
      - name: counts_in_frequency
        description: Whether it is at fault, or closed without payment.
      - name: net_cost
        description: Amount less recovery. Gross at a flat rate, and 0 if closed without payment.
      - name: fate
        description: "`used`, `excluded` or `rejected`."
      - name: exclusion
        description: Why it is left out of the rating.
