models:
  - name: rated_risks
    description: Risk-years in the rating, with their cell.
    columns:
      - name: contract_id
        description: The contract.
      - name: coverage
        description: The coverage.
      - name: year
        description: Calendar year.
      - name: risk_id
        description: "The finest unit that claims trace to: a vehicle, a policy row, or (empty) the contract's other vehicles."
      - name: vehicle_id
        description: The named vehicle. NULL for unnamed ones.
      - name: segment
        description: The contract's segment on its last covered day of the year.
      - name: given_class
        description: The column that `credibility_class` names.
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
      - name: cell_id
        description: A combination of levels.
      - name: fit_cell_id
        description: "A combination of pieces: the part of a cell that lies in one combination of bands."
      - name: row_number
        description: The policy row that holds its last day.
      - name: risk_key
        description: One number for the risk and year.
      - name: profile_id
        description: Its values of the factors.
