models:
  - name: policy_conventions
    description: One row on what the policies as a whole say of how to read each row.
    columns:
      - name: has_transactions
        description: Whether the rows are transactions.
      - name: has_booking_dates
        description: Whether any row has a booking date.
      - name: has_written_premium
        description: Whether premium is earned from `written_premium`.
      - name: covers_end_date
        description: Whether a row covers its end date.
      - name: has_mixed_ends
        description: Whether the rows show both ways to write an end date.
      - name: earliest
        description: An earlier date is taken for mistyped.
      - name: latest
        description: A later date is taken for mistyped.
      - name: has_dates
        description: Whether any row has a start date.
