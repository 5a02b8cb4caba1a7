models:
  - name: demo_policies
    description: The policies of the simulated demo book.
    columns:
      - name: row_number
        description: Counted from the first data row.
      - name: vehicle_count
        description: Vehicles in the group. If absent, 1.
      - name: contract_id
        description: The contract. If absent, each row is a contract.
      - name: vehicle_id
        description: A named vehicle. If absent, the row is a group.
      - name: vehicle_type
        description: Looked up in `vehicle_types`. If absent, a motor vehicle.
      - name: coverage
        description: The coverage.
      - name: segment
        description: The contract's segment on its last covered day of the year.
      - name: zone
        description: A true frequency factor.
      - name: activity
        description: A true frequency factor.
      - name: vehicle_class
        description: A true severity factor.
      - name: colour
        description: A factor with no effect.
      - name: start_date
        description: First day covered. If absent, `year` and `exposure` are used.
      - name: end_date
        description: Last day covered. Empty means still in force.
      - name: premium
        description: Annual premium of the whole row. If absent, there are no loss ratios.
