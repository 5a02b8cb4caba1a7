models:
  - name: input_claims
    description: The claims as given, typed. A row per row received.
    columns:
      - name: row_number
        description: Counted from the first data row.
      - name: claim_id
        description: The claim. Numbers may recur across contracts.
      - name: contract_id
        description: The contract.
      - name: vehicle_id
        description: The vehicle, when the policies name it.
      - name: coverage
        description: The coverage.
      - name: occurrence_date
        description: When the claim occurred.
      - name: occurrence_year
        description: Year of occurrence.
      - name: report_date
        description: When the claim was reported.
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
      - name: format_error
        description: The first cell of the row that cannot be read.
      - name: source_row
        description: The row as it came, as JSON, where the command line converted it.
      - name: source_cells
        description: Every column of the row, as given.
