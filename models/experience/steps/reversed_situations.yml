models:
  - name: reversed_situations
    description: Reversals and the rows under them, cut wherever one starts or ends.
    config:
      meta:
        other_columns: "Of the nth factor: its value in the policies, its level, or (rank) where its band starts."
    columns:
      - name: row_number
        description: Counted from the first data row.
      - name: contract_id
        description: The contract.
      - name: vehicle_id
        description: The named vehicle. NULL for unnamed ones.
      - name: coverage
        description: The coverage.
      - name: segment
        description: The contract's segment on its last covered day of the year.
      - name: surcharge
        description: The largest surcharge that applies, as a share.
      - name: is_intensive_use
        description: Whether the French clause's rates for rounds and all-travel use apply.
      - name: booking_date
        description: When the row was entered.
      - name: row_start
        description: First day of the row that the situation came from.
      - name: start_date
        description: First day covered. If absent, `year` and `exposure` are used.
      - name: end_date
        description: Last day covered. Empty means still in force.
      - name: year
        description: Calendar year.
      - name: exposure
        description: Years of cover per vehicle, of a row without dates.
      - name: exposure_share
        description: Of a row without dates, the share of its exposure that a reversal leaves.
      - name: is_covered
        description: False for days that carry premium and no cover.
      - name: vehicles
        description: Motor vehicles.
      - name: premium
        description: Annual premium.
      - name: daily_premium
        description: Written premium for each day.
      - name: lowered_by
        description: Annual premium that reversals take off it.
      - name: claim_count
        description: Claims reported that count in frequency.
      - name: claim_amount
        description: Cost of the claims on the row.
      - name: exclusion
        description: Why it is left out of the rating.
      - name: given_class
        description: The column that `credibility_class` names.
      - name: doubt
        description: What looks wrong about it.
