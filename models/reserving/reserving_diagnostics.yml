models:
  - name: reserving_diagnostics
    description: Ratios that tell which method to trust. `reserving_checks` says when one drifts.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: reserving_diagnostics_key
          arguments: {columns: [triangle, origin, age]}
          config: {tags: [thorough]}
    columns:
      - name: triangle
        data_type: string
        description: The name of the paid triangle.
      - name: origin
        data_type: date
        description: First day of the occurrence period.
      - name: age
        data_type: bigint
        description: Months since the origin began.
      - name: paid_to_incurred
        data_type: double
        description: Paid over incurred.
      - name: closure_rate
        data_type: double
        description: Claims closed over claims reported.
      - name: open_claims
        data_type: double
        description: Claims reported less claims closed.
      - name: average_case_reserve
        data_type: double
        description: Incurred less paid, for each open claim.
