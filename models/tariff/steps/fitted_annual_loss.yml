models:
  - name: fitted_annual_loss
    description: A row per coverage. Each other column lists the rows that the fit gives one table.
    columns:
      - name: coverage
        description: The coverage.
      - name: quantiles
        description: For `annual_loss_distribution`.
      - name: books
        description: For `tariff_summary`.
      - name: principles
        description: For `premium_principles`.
