models:
  - name: renewing_risks
    description: The rows of `closing_risks`, with the relativities that they renew at.
    config:
      meta:
        other_columns: What the risk keeps from its last day.
    columns:
      - name: contract_id
        description: The contract.
      - name: coverage
        description: The coverage.
      - name: vehicle_id
        description: The named vehicle. NULL for unnamed ones.
      - name: cell_id
        description: A combination of levels.
      - name: segment
        description: The contract's segment on its last covered day of the year.
      - name: vehicles
        description: Motor vehicles.
      - name: surcharge
        description: The largest surcharge that applies, as a share.
      - name: last_day
        description: Last day covered in the year.
      - name: current_premium
        description: Annual premium today.
      - name: frequency_relativity
        description: The cell's frequency over the base.
      - name: severity_relativity
        description: The cell's severity over the base.
      - name: z
        description: "Credibility: the weight of own experience, 0 to 1."
      - name: frequency_coefficient
        description: From the contract's claim count, before rebalancing.
      - name: severity_coefficient
        description: From the cost of the contract's claims.
      - name: fit_cell_id
        description: "A combination of pieces: the part of a cell that lies in one combination of bands."
      - name: exposure
        description: Motor vehicle-years in the last year.
      - name: has_history
        description: Whether experience rating has anything to go on.
      - name: is_claim_free
        description: Whether that history has no claim.
      - name: edit_relativity
        description: What the edits multiply the relativities by.
      - name: renewal_id
        description: Its row of `renewal_profiles`, if it has one.
      - name: renewal_levels
        description: Its values at renewal, as JSON.
