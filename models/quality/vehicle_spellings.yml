models:
  - name: vehicle_spellings
    description: Each vehicle type met in the policies, and whether it is a motor vehicle.
    columns:
      - name: vehicle_type
        description: Looked up in `vehicle_types`. If absent, a motor vehicle.
      - name: is_motor
        description: Whether it adds exposure.
      - name: is_listed
        description: Whether `vehicle_types` names it.
