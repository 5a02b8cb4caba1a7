models:
  - name: contract_overview
    description: One row per contract, with exposure, claim count and claim cost in columns by coverage and year.
    data_tests:
      - unique_key:
          name: contract_overview_key
          arguments: {columns: [contract_id]}
          config: {tags: [thorough]}
    columns:
      - name: contract_id
        data_type: string
        description: The contract.
