models:
  - name: credibility_classes
    description: Jewell's model by class, for each estimator.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: credibility_classes_key
          arguments: {columns: [coverage, estimator, class]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: estimator
        data_type: string
        description: "`buhlmann_gisler`, `ohlsson` or `iterative`."
      - name: class
        data_type: string
        description: Class of similar contracts.
      - name: selected
        data_type: boolean
        description: Whether the tariff uses it.
      - name: weight
        data_type: double
        description: Years, exposure, expected claims or cost, as the method weighs experience.
      - name: observed_mean
        data_type: double
        description: As observed, per unit of weight.
      - name: z
        data_type: double
        description: "Credibility: the weight of own experience, 0 to 1."
      - name: estimate
        data_type: double
        description: z × observed + (1 − z) × complement, per unit of weight.
      - name: collective
        data_type: double
        description: The credibility-weighted mean of all contracts.
      - name: within_variance
        data_type: double
        description: Variance from year to year within a contract, per unit of weight.
      - name: between_variance
        data_type: double
        description: Variance between contracts.
      - name: between_classes
        data_type: double
        description: Variance between Jewell's classes.
      - name: converged
        data_type: boolean
        description: Whether the fit converged.
