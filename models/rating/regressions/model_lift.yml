models:
  - name: model_lift
    description: Actual against forecast on unseen data, by tenth of the book in order of forecast.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: model_lift_key
          arguments: {columns: [coverage, target, model, scheme, decile]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: target
        data_type: string
        description: "`frequency` or `severity`."
      - name: model
        data_type: string
        description: The regression model.
      - name: scheme
        data_type: string
        description: "`folds`, split by contract, or `last_year`, forecast from those before."
      - name: decile
        data_type: bigint
        description: "1 has the lowest forecasts."
      - name: volume
        data_type: double
        description: Exposure, or claims for severity.
      - name: actual
        data_type: double
        description: Claims, or cost.
      - name: expected
        data_type: double
        description: Their forecast.
