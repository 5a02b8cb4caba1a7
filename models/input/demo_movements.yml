models:
  - name: demo_movements
    description: The movements of the simulated demo book.
    columns:
      - name: row_number
        description: Counted from the first data row.
      - name: claim_id
        description: The claim.
      - name: coverage
        description: The coverage.
      - name: movement_date
        description: Date of the payment or of the change.
      - name: paid
        description: Amount paid. A recovery is negative.
      - name: reserve_change
        description: Change in the case reserve. Incurred moves by this plus `paid`.
