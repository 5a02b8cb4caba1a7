models:
  - name: claim_histories
    description: Each accepted row of a loss run or a list of payments, with its claim and what it moves.
    columns:
      - name: row_number
        description: Counted from the first data row.
      - name: claim_row
        description: The row that stands for the claim at the valuation date.
      - name: movement_date
        description: The date of the snapshot, or of the payment.
      - name: is_known
        description: Whether it is dated by the valuation.
      - name: paid
        description: Net amount paid since the row before.
      - name: incurred
        description: Change in the net amount incurred.
      - name: closed
        description: In a loss run, 1 if the claim has closed since the row before, and -1 if it has reopened.
      - name: net_cost
        description: Of the whole claim, at the valuation date.
      - name: first_seen
        description: The first snapshot or payment of the claim.
