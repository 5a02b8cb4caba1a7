models:
  - name: factor_levels
    description: The level that each value of a factor is rated at.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: factor_levels_key
          arguments: {columns: [factor, value]}
          config: {tags: [thorough]}
    columns:
      - name: factor
        data_type: string
        description: The rating factor.
      - name: value
        data_type: string
        description: As in the policies.
      - name: level
        data_type: string
        description: A level of the factor.
      - name: lower_bound
        data_type: double
        description: Where the level's step or band starts.
      - name: treatment
        data_type: string
        description: "`as it came`, `given group`, `given band`, `found step`, `found band` or `missing code`."
      - name: exposure
        data_type: double
        description: Motor vehicle-years.
      - name: band
        data_type: string
        description: The level that the plain models fit it at, as in `model_coefficients`.
