models:
  - name: risk_profiles
    description: Exposure by each combination of factor values.
    columns:
      - name: exposure
        description: Motor vehicle-years.
