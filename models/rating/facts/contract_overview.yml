models:
  - name: contract_overview
    description: One row per contract, with exposure, claim count and claim cost in columns by coverage and year.
    config:
      meta:
        other_columns: That measure of `contract_years`, in that coverage and year. NULL without cover.
    data_tests:
      - unique_key:
          name: contract_overview_key
          arguments: {columns: [contract_id]}
          config: {tags: [thorough]}
    columns:
      - name: contract_id
        data_type: string
        description: The contract.
