models:
  - name: credibility_history
    description: The Poisson-gamma coefficient that was known at the start of each year, from earlier years alone.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: credibility_history_key
          arguments: {columns: [contract_id, coverage, year]}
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
      - name: expected
        data_type: double
        description: Claims expected in the earlier years.
      - name: observed
        data_type: double
        description: Claims in the earlier years.
      - name: z
        data_type: double
        description: "Credibility: the weight of own experience, 0 to 1."
      - name: coefficient
        data_type: double
        description: For that year.
