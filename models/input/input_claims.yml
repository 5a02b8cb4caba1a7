models:
  - name: input_claims
    description: The claims as given, typed. A row per row received.
    columns:
      - name: row_number
        description: Counted from the first data row.
      - name: claim_id
        description: The claim. Numbers may recur across contracts.
      - name: contract_id
        description: Required when there are policies.
      - name: vehicle_id
        description: The vehicle, when the policies name it.
      - name: coverage
        description: If absent, `all`.
      - name: occurrence_date
        description: This or `occurrence_year` is required.
      - name: occurrence_year
        description: Used where there is no occurrence date.
      - name: report_date
        description: If absent, nothing is developed.
      - name: settlement_date
        description: Dates the payment when there are no movements.
      - name: amount
        description: Incurred cost, before recovery.
      - name: recovery
        description: Taken off the amount, except on a flat-rate claim.
      - name: liability
        description: Share of fault, 0 to 1. If absent, every claim counts.
      - name: status
        description: "`open`, `closed` or `closed_without_payment`."
      - name: flat_rate
        description: Settled under a convention such as IDA.
      - name: nature
        description: Such as `material` or `bodily`; used by `cost_routing`.
      - name: snapshot_date
        description: "Makes the input a loss run: the row shows the claim as it stood on this date."
      - name: payment_date
        description: With `claim_rows=payments`, when the row's amount was paid.
      - name: paid
        description: In a loss run, the amount paid up to the snapshot, before recovery.
      - name: format_error
        description: The first cell of the row that cannot be read.
      - name: source_row
        description: The row as it came, as JSON, where the command line converted it.
      - name: source_cells
        description: Every column of the row, as given.
