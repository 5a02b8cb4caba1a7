models:
  - name: input_movements
    description: The movements as given, typed. A row per row received.
    columns:
      - name: row_number
        description: Counted from the first data row.
      - name: claim_id
        description: The claim.
      - name: contract_id
        description: The contract.
      - name: coverage
        description: The coverage.
      - name: movement_date
        description: Date of the payment or of the change.
      - name: paid
        description: Amount paid. A recovery is negative.
      - name: reserve_change
        description: Change in the case reserve. Incurred moves by this plus `paid`.
      - name: format_error
        description: The first cell of the row that cannot be read.
      - name: source_row
        description: The row as it came, as JSON, where the command line converted it.
      - name: source_cells
        description: Every column of the row, as given.
