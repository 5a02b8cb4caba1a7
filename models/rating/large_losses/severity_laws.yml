models:
  - name: severity_laws
    description: Lognormal and gamma laws of positive as-if costs, with the Kolmogorov-Smirnov test.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: severity_laws_key
          arguments: {columns: [coverage, law]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: law
        data_type: string
        description: "`lognormal` or `gamma`."
      - name: mu
        data_type: double
        description: Mean of the log cost.
      - name: sigma
        data_type: double
        description: Standard deviation of the log cost.
      - name: shape
        data_type: double
        description: Of the gamma law.
      - name: scale
        data_type: double
        description: Of the gamma law.
      - name: mean
        data_type: double
        description: The mean.
      - name: distance
        data_type: double
        description: Kolmogorov-Smirnov distance between the law and the claims.
      - name: p_value
        data_type: double
        description: Too high if anything, since the law was fitted on the same claims.
