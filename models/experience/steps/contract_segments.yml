models:
  - name: contract_segments
    description: For each contract-year that has several segments, that of its last covered day.
    columns:
      - name: contract_id
        description: The contract.
      - name: year
        description: Calendar year.
      - name: segment
        description: The contract's segment on its last covered day of the year.
