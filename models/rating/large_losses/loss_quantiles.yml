models:
  - name: loss_quantiles
    description: Quantiles of positive as-if costs.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: loss_quantiles_key
          arguments: {columns: [coverage, basis, probability]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: basis
        data_type: string
        description: In `number` of claims or in share of `cost`.
      - name: probability
        data_type: double
        description: A probability.
      - name: amount
        data_type: double
        description: The quantile.
