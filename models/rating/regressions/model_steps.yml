models:
  - name: model_steps
    description: The steps of the stepwise choice and of the merging of levels.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: model_steps_key
          arguments: {columns: [coverage, target, model, step]}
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
      - name: step
        data_type: bigint
        description: Position in the sequence.
      - name: change
        data_type: string
        description: What was done.
      - name: statistic
        data_type: double
        description: Change in AIC, or the likelihood ratio of a merge.
