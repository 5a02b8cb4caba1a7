models:
  - name: contract_years
    description: Exposure, premium, claims and costs by contract, year and coverage, without excluded risks. Every measure adds up.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: contract_years_key
          arguments: {columns: [contract_id, year, coverage]}
    columns:
      - name: contract_id
        data_type: string
        description: The contract.
      - name: year
        data_type: bigint
        description: Calendar year.
      - name: coverage
        data_type: string
        description: The coverage.
      - name: segment
        data_type: string
        description: The contract's segment on its last covered day of the year.
      - name: exposure
        data_type: double
        description: Motor vehicle-years.
      - name: earned_premium
        data_type: double
        description: Annual premium × the share of the year covered.
      - name: claim_count
        data_type: bigint
        description: Claims reported that count in frequency.
      - name: claim_cost
        data_type: double
        description: Net cost, at the prices of the day.
      - name: as_if_cost
        data_type: double
        description: Net cost at the prices of the valuation year.
      - name: capped_cost
        data_type: double
        description: As-if cost, each claim up to the coverage's threshold.
      - name: ultimate_count
        data_type: double
        description: Claims, with those not yet reported.
      - name: ultimate_cost
        data_type: double
        description: "As-if cost with late claims: developed capped cost, plus the excess."
