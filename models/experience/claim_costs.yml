models:
  - name: claim_costs
    description: Each claim known at the valuation date, at its net, as-if and capped cost. Filter on `fate = 'used'` for those in the rating.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: claim_costs_key
          arguments: {columns: [input, row_number]}
    columns:
      - name: input
        data_type: string
        description: "`policies`, `claims`, `movements` or `triangles`."
      - name: row_number
        data_type: bigint
        description: Counted from the first data row.
      - name: claim_id
        data_type: string
        description: The claim.
      - name: contract_id
        data_type: string
        description: The contract.
      - name: vehicle_id
        data_type: string
        description: The named vehicle. NULL for unnamed ones.
      - name: coverage
        data_type: string
        description: The coverage.
      - name: cost_coverage
        data_type: string
        description: The coverage that bears the cost, after routing.
      - name: occurrence_year
        data_type: bigint
        description: Year of occurrence.
      - name: occurrence_date
        data_type: date
        description: When the claim occurred.
      - name: report_date
        data_type: date
        description: When the claim was reported.
      - name: settlement_date
        data_type: date
        description: When the claim was settled, if by the valuation date.
      - name: liability
        data_type: double
        description: Share of fault, 0 to 1.
      - name: claims
        data_type: bigint
        description: "Claims on the row: 1, unless a policy row carries its own."
      - name: counts_in_frequency
        data_type: boolean
        description: Whether it is at fault, or closed without payment.
      - name: net_cost
        data_type: double
        description: Amount less recovery. Gross at a flat rate, and 0 if closed without payment.
      - name: as_if_cost
        data_type: double
        description: Net cost at the prices of the valuation year.
      - name: capped_cost
        data_type: double
        description: As-if cost, up to the coverage's threshold.
      - name: excess_cost
        data_type: double
        description: As-if cost above the threshold.
      - name: fate
        data_type: string
        description: "`used`, `excluded`, or `rejected` for lack of cover. All stay in the triangles."
      - name: risk_id
        data_type: string
        description: "The finest unit that claims trace to: a vehicle, a policy row, or (empty) the contract's other vehicles."
      - name: cost_risk_id
        data_type: string
        description: The risk that bears the cost.
