models:
  - name: contract_cells
    description: "The fact table for BI: measures by contract, year and tariff cell, which all add up. Join `tariff_cells` on coverage and cell_id."
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: contract_cells_key
          arguments: {columns: [contract_id, coverage, year, cell_id]}
          config: {tags: [thorough]}
    columns:
      - name: contract_id
        data_type: string
        description: The contract.
      - name: coverage
        data_type: string
        description: The coverage.
      - name: year
        data_type: bigint
        description: Calendar year.
      - name: cell_id
        data_type: bigint
        description: A combination of levels.
      - name: segment
        data_type: string
        description: The contract's segment on its last covered day of the year.
      - name: exposure
        data_type: double
        description: Motor vehicle-years.
      - name: reported_exposure
        data_type: double
        description: Exposure × the share of its claims reported so far.
      - name: earned_premium
        data_type: double
        description: Annual premium × the share of the year covered.
      - name: claim_count
        data_type: bigint
        description: Claims reported that count in frequency.
      - name: ultimate_count
        data_type: double
        description: Claims, with those not yet reported.
      - name: capped_cost
        data_type: double
        description: As-if cost, each claim up to the coverage's threshold.
      - name: excess_cost
        data_type: double
        description: As-if cost above the threshold.
      - name: ultimate_cost
        data_type: double
        description: "As-if cost with late claims: developed capped cost, plus the excess."
      - name: historical_cost
        data_type: double
        description: Ultimate cost at the prices of its own year.
