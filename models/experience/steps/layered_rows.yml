models:
  - name: layered_rows
    description: Transactions and reversals that lie on other rows of their vehicle and coverage.
    columns:
      - name: row_number
        description: Counted from the first data row.
      - name: history
        description: The first row of its contract, vehicle and coverage.
      - name: island
        description: First day of the run of overlapping rows that it is in.
      - name: sequence
        description: Its order of booking.
      - name: transaction_type
        description: The kind of transaction. NULL for a situation or a reversal.
      - name: first_day
        description: Its first day.
      - name: last_day
        description: Its last day, up to the valuation date.
      - name: premium
        description: Annual premium.
      - name: daily_premium
        description: Written premium for each day.
