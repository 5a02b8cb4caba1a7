models:
  - name: checked_claims
    description: Each claim row, with the reason to reject it, if any.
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
      - name: has_sentinel
        description: Whether a date stood for unknown or never.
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
      - name: as_at
        description: The date of the snapshot, or of the payment.
      - name: paid
        description: In a loss run, the amount paid to date.
      - name: is_other_amount
        description: Whether it repeats a claim with another amount or payment date.
      - name: reason
        description: Why the row is not used.
