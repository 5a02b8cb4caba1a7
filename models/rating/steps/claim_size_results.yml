models:
  - name: claim_size_results
    description: All results on claim sizes. `kind` says which published table a row goes to.
    columns:
      - name: coverage
        description: The coverage.
      - name: kind
        description: What the row is.
      - name: basis
        description: Which variant the row is.
      - name: law
        description: "`poisson`, `negative_binomial`, `poisson_inverse_gaussian` or `hofmann`."
      - name: note
        description: Why a value is NULL, flagged or replaced.
      - name: claims_above
        description: Claims above the threshold.
      - name: probability
        description: A probability.
      - name: threshold
        description: The amount above which claims are large.
      - name: share_of_claims
        description: Share of claims above the threshold.
      - name: share_of_cost
        description: Share of all cost that those claims make.
      - name: mean_excess
        description: Mean amount by which claims exceed the threshold.
      - name: hill
        description: Hill's estimate of the tail's shape.
      - name: mu
        description: Mean of the log cost.
      - name: sigma
        description: Standard deviation of the log cost.
      - name: scale
        description: The bonus-malus scale.
      - name: shape
        description: A shape parameter.
      - name: mean
        description: The mean.
      - name: distance
        description: Kolmogorov-Smirnov distance between the law and the claims.
      - name: p_value
        description: Chance of so large a statistic if there were no effect.
      - name: suggested_threshold
        description: The lowest high quantile above which the law fits.
      - name: observed_excess
        description: Total above the threshold, as observed.
      - name: expected_excess
        description: Total above the threshold that the law expects, up to `policy_limit`.
      - name: amount
        description: An amount of money.
      - name: frequency_factor
        description: Multiplies frequency.
      - name: severity_factor
        description: Multiplies severity.
