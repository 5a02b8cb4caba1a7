models:
  - name: received_rows
    description: Every row of every input, with the amounts to reconcile.
    columns:
      - name: input
        description: "`policies`, `claims`, `movements` or `triangles`."
      - name: row_number
        description: Counted from the first data row.
      - name: amount
        description: An amount of money.
      - name: claim_count
        description: Claims reported that count in frequency.
      - name: claim_amount
        description: Cost of the claims on the row.
