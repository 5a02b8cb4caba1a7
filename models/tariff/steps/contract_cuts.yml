models:
  - name: contract_cuts
    description: The bands that each renewing contract counts in, for the impact tables.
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
