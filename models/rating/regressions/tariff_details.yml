models:
  - name: tariff_details
    description: The size and the accuracy of the smooth model at each `tariff_detail`. Detail 5 is only tried when it is set.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: tariff_details_key
          arguments: {columns: [coverage, target, detail]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: target
        data_type: string
        description: "`frequency` or `severity`."
      - name: detail
        data_type: bigint
        description: A value of the setting `tariff_detail`.
      - name: rate_rows
        data_type: bigint
        description: Its rows of `rate_tables`. In severity, the mix of claims can add some.
      - name: terms
        data_type: bigint
        description: How many terms move the price.
      - name: deviance
        data_type: double
        description: Out of fold, as in `model_validation`. NULL with too few contracts or claims to validate.
      - name: deviance_gap
        data_type: double
        description: That, less the deviance at the detail that is set.
      - name: gap_error
        data_type: double
        description: Its paired standard error, from the spread between folds.
      - name: selected
        data_type: boolean
        description: Whether it is the tariff.
