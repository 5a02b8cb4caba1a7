models:
  - name: contracts
    description: Each contract in the rating, with its size.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: contracts_key
          arguments: {columns: [contract_id]}
          config: {tags: [thorough]}
    columns:
      - name: contract_id
        data_type: string
        description: The contract.
      - name: first_year
        data_type: bigint
        description: Its first year.
      - name: last_year
        data_type: bigint
        description: Its last year.
      - name: segment
        data_type: string
        description: Segment in its last year.
      - name: fleet_size
        data_type: double
        description: Its largest exposure in a year and coverage.
      - name: fleet_size_band
        data_type: string
        description: Band of fleet size.
      - name: sample_key
        data_type: bigint
        description: A hash of the id, which decides folds and samples.
