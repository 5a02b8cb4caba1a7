models:
  - name: repeated_rows
    description: The policy rows that equal another in every column, in a book where most contracts have one vehicle.
    columns:
      - name: row_count
        description: How many there are, besides the first of each.
      - name: row_number
        description: One of them.
      - name: contract_id
        description: Its contract.
