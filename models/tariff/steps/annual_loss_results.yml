models:
  - name: annual_loss_results
    description: All results on the annual loss. `kind` says which table a row goes to.
    columns:
      - name: coverage
        description: The coverage.
      - name: kind
        description: What the row is.
      - name: principle
        description: The premium principle.
      - name: note
        description: Why a value is NULL, flagged or replaced.
      - name: probability
        description: A probability.
      - name: annual_loss
        description: The quantile, from the exact compound law.
      - name: normal_approximation
        description: The quantile, from a normal law.
      - name: mean
        description: The mean.
      - name: standard_deviation
        description: Of the annual loss.
      - name: normal_reserve
        description: Ruin reserve from a normal law.
      - name: exact_reserve
        description: Ruin reserve from the compound law.
      - name: safety
        description: Safety loading, as a share of the pure premium.
