models:
  - name: checked_movements
    description: Each movement, matched to its claim, with the reason to reject it, if any.
    columns:
      - name: row_number
        description: Counted from the first data row.
      - name: claim_row
        description: Row number of the claim.
      - name: movement_date
        description: Date of the payment or of the change.
      - name: paid
        description: Amount paid. A recovery is negative.
      - name: reserve_change
        description: Change in the case reserve. Incurred moves by this plus `paid`.
      - name: reason
        description: Why the row is not used.
