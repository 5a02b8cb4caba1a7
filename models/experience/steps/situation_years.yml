models:
  - name: situation_years
    description: Accepted situations, split by calendar year and stopped at the valuation date.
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
      - name: year
        description: Calendar year.
      - name: segment
        description: The contract's segment on its last covered day of the year.
      - name: exclusion
        description: Why it is left out of the rating.
      - name: given_class
        description: The column that `credibility_class` names.
      - name: surcharge
        description: The largest surcharge that applies, as a share.
      - name: is_intensive_use
        description: Whether the French clause's rates for rounds and all-travel use apply.
      - name: is_dated
        description: Whether the row has dates, rather than a year.
      - name: cover_start
        description: First day of the whole situation.
      - name: cover_end
        description: Last day of the whole situation, up to the valuation date.
      - name: first_day
        description: First day covered in the year.
      - name: last_day
        description: Last day covered in the year.
      - name: is_covered
        description: False for days that carry premium and no cover.
      - name: row_start
        description: First day of the row that the situation came from.
      - name: booking_date
        description: When the row was entered.
      - name: year_share
        description: Share of the year covered.
      - name: vehicles
        description: Motor vehicles.
      - name: premium
        description: Annual premium.
      - name: earned_premium
        description: Premium earned in the year.
      - name: is_written
        description: Whether its premium was written, and so is earned whichever row holds the day.
      - name: risk_id
        description: "The finest unit that claims trace to: a vehicle, a policy row, or (empty) the contract's other vehicles."
      - name: holds_claims
        description: Whether the row's own claims count in this year.
      - name: claim_count
        description: Claims reported that count in frequency.
      - name: claim_amount
        description: Cost of the claims on the row.
      - name: home_year
        description: The year that its exposure and premium count in.
