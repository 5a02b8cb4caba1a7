models:
  - name: contract_cuts
    description: The bands that each renewing contract counts in, for the impact tables.
    config:
      meta:
        other_columns: "Of the nth factor: its value in the policies, its level, or (rank) where its band starts."
    columns:
      - name: contract_id
        description: The contract.
      - name: coverage
        description: The coverage.
      - name: segment
        description: The contract's segment on its last covered day of the year.
      - name: fleet_size_band
        description: Band of fleet size.
      - name: frequency_band
        description: Band of observed frequency.
