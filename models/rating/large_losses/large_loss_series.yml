models:
  - name: large_loss_series
    description: Mean excess and Hill's estimator, on as-if costs.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: large_loss_series_key
          arguments: {columns: [coverage, basis, claims_above, threshold]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: basis
        data_type: string
        description: Whether the point is at a round `rank` from the top or at a round `amount`.
      - name: threshold
        data_type: double
        description: The amount above which claims are large.
      - name: claims_above
        data_type: bigint
        description: Claims above the threshold.
      - name: share_of_claims
        data_type: double
        description: Share of claims above the threshold.
      - name: share_of_cost
        data_type: double
        description: Share of all cost that those claims make.
      - name: mean_excess
        data_type: double
        description: Mean amount by which claims exceed the threshold.
      - name: hill
        data_type: double
        description: Hill's estimate of the tail's shape.
