models:
  - name: risk_years
    description: Exposure, premium and levels by risk and year.
    config:
      meta:
        other_columns: "Of the nth factor: its value in the policies, its level, or (rank) where its band starts."
    columns:
      - name: contract_id
        description: The contract.
      - name: year
        description: Calendar year.
      - name: vehicle_id
        description: The named vehicle. NULL for unnamed ones.
      - name: is_intensive_use
        description: Whether the French clause's rates for rounds and all-travel use apply.
      - name: last_day
        description: Last day covered in the year.
      - name: vehicles
        description: Motor vehicles.
      - name: annual_premium
        description: Annual premium of the vehicles on the last covered day.
      - name: surcharge
        description: The largest surcharge that applies, as a share.
      - name: exposure
        description: Motor vehicle-years.
      - name: earned_premium
        description: Annual premium × the share of the year covered.
      - name: row_number
        description: The policy row that holds its last day.
      - name: profile_id
        description: The row of `row_profiles`.
