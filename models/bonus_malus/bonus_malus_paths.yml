models:
  - name: bonus_malus_paths
    description: The path of each named vehicle, or of a contract's other vehicles, through each scale, from its at-fault claims.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: bonus_malus_paths_key
          arguments: {columns: [contract_id, vehicle_id, coverage, scale, year]}
          config: {tags: [thorough]}
    columns:
      - name: contract_id
        data_type: string
        description: The contract.
      - name: vehicle_id
        data_type: string
        description: The named vehicle. NULL for unnamed ones.
      - name: coverage
        data_type: string
        description: The coverage.
      - name: scale
        data_type: string
        description: The bonus-malus scale.
      - name: year
        data_type: bigint
        description: Calendar year.
      - name: claim_count
        data_type: bigint
        description: At-fault claims in the year.
      - name: level
        data_type: bigint
        description: During the year. 1 is the best.
      - name: relativity
        data_type: double
        description: During the year.
      - name: next_level
        data_type: bigint
        description: The level for the year after.
      - name: next_relativity
        data_type: double
        description: The relativity for the year after.
