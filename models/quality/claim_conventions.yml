models:
  - name: claim_conventions
    description: One row on what the claims as a whole say of how to read each row.
    columns:
      - name: has_snapshots
        description: Whether the claims are a loss run.
      - name: has_payment_dates
        description: Whether any row has a payment date.
      - name: has_paid
        description: Whether a loss run gives amounts paid.
      - name: has_histories
        description: Whether a claim may have several rows.
      - name: earliest
        description: An earlier date is taken for mistyped.
      - name: latest
        description: A later date is taken for mistyped.
