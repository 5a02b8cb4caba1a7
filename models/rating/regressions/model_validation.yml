models:
  - name: model_validation
    description: Scores on data that the model did not see. `average` has no factors, and the trees are yardsticks.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: model_validation_key
          arguments: {columns: [coverage, target, model, scheme]}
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
      - name: deviance
        data_type: double
        description: Poisson or gamma deviance, per risk-year or claim.
      - name: deviance_error
        data_type: double
        description: Its standard error, from the spread between folds.
      - name: mean_squared_error
        data_type: double
        description: Per risk-year or claim.
      - name: total_gap
        data_type: double
        description: Forecast total over actual, less 1.
      - name: total_gap_lower
        data_type: double
        description: Low end of its 95% interval.
      - name: total_gap_upper
        data_type: double
        description: High end of its 95% interval.
      - name: gini
        data_type: double
        description: "How well forecasts rank risks: 0 is no better than chance."
