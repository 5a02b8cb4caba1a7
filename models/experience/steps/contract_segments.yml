models:
  - name: contract_segments
    description: The segment of each contract's last covered day in each year.
    columns:
      - name: contract_id
        description: The contract.
      - name: year
        description: Calendar year.
      - name: segment
        description: The contract's segment on its last covered day of the year.
