models:
  - name: tariff_vehicles
    description: The price of each named vehicle, and of each contract's unnamed group. Premiums are for the whole row.
    config:
      contract: {enforced: true}
    columns:
      - name: contract_id
        data_type: string
        description: The contract.
      - name: coverage
        data_type: string
        description: The coverage.
      - name: vehicle_id
        data_type: string
        description: The named vehicle. NULL for unnamed ones.
      - name: cell_id
        data_type: bigint
        description: A combination of levels.
      - name: vehicles
        data_type: double
        description: Motor vehicles.
      - name: surcharge
        data_type: double
        description: The largest surcharge that applies, as a share.
      - name: prior_frequency
        data_type: double
        description: Claims per vehicle-year, from the factors alone.
      - name: coefficient
        data_type: double
        description: What experience multiplies the prior by, after the floor, the cap and rebalancing.
      - name: pure_premium
        data_type: double
        description: Expected cost in the tariff year, after experience rating.
      - name: commercial_premium
        data_type: double
        description: With loadings, surcharge and minimum, before fee and tax.
      - name: selected_premium
        data_type: double
        description: The pure premium after the edits and the target.
      - name: renewal_levels
        data_type: string
        description: Where there are ages, edits, targets or controls, the values of the factors at renewal, as JSON.
