models:
  - name: annual_loss_distribution
    description: Quantiles of the renewing book's annual loss, in the tariff year.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: annual_loss_distribution_key
          arguments: {columns: [coverage, probability]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: probability
        data_type: double
        description: A probability.
      - name: annual_loss
        data_type: double
        description: The quantile, from the exact compound law.
      - name: normal_approximation
        data_type: double
        description: The quantile, from a normal law.
