models:
  - name: fitted_claim_sizes
    description: A row per coverage. Each other column lists the rows that the fit gives one table.
    columns:
      - name: coverage
        description: The coverage.
      - name: quantiles
        description: For `loss_quantiles`.
      - name: layers
        description: For `layer_factors`.
      - name: series
        description: For `large_loss_series`.
      - name: laws
        description: For `severity_laws`.
      - name: tails
        description: For `large_loss_fits`.
