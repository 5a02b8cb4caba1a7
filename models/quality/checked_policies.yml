models:
  - name: checked_policies
    description: Each policy row, with defaults filled in and the reason to reject it, if any.
    config:
      meta:
        other_columns: "Of the nth factor: its value in the policies, its level, or (rank) where its band starts."
    columns:
      - name: row_number
        description: Counted from the first data row.
      - name: contract_id
        description: The contract. If absent, each row is a contract.
      - name: vehicle_id
        description: A named vehicle. If absent, the row is a group.
      - name: coverage
        description: The coverage.
      - name: segment
        description: The contract's segment on its last covered day of the year.
      - name: start_date
        description: First day covered. If absent, `year` and `exposure` are used.
      - name: end_date
        description: Last day covered. Empty means still in force.
      - name: has_sentinel
        description: Whether a date stood for unknown or never.
      - name: year
        description: Calendar year of a row without dates. If absent, the book is one period.
      - name: exposure
        description: Years of cover per vehicle, taken as given. If absent, 1.
      - name: vehicles
        description: Motor vehicles.
      - name: states_vehicles
        description: Whether the vehicles are stated, by a count or a type.
      - name: premium
        description: Annual premium of the whole row, as given or from the written premium.
      - name: written_premium
        description: What the row charged or refunded.
      - name: daily_premium
        description: Written premium for each day.
      - name: transaction_type
        description: The kind of transaction. NULL for a situation or a reversal.
      - name: booking_date
        description: When the row was entered.
      - name: gives_cover
        description: False for a cancellation or a reversal.
      - name: is_booked_later
        description: Whether it was booked after a valuation date that was given.
      - name: is_in_file_order
        description: Whether the row numbers follow an order of the user's.
      - name: claim_count
        description: Claims on the row, in place of a claims input.
      - name: claim_amount
        description: Cost of the claims on the row.
      - name: exclusion
        description: Why it is left out of the rating.
      - name: given_class
        description: The column that `credibility_class` names.
      - name: surcharge
        description: The largest surcharge that applies, as a share.
      - name: is_intensive_use
        description: Whether the French clause's rates for rounds and all-travel use apply.
      - name: reason
        description: Why the row is not used.
