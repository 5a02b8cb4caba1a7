models:
  - name: fitted_scales
    description: A row per coverage. Each other column lists the rows that the fit gives one table.
    columns:
      - name: coverage
        description: The coverage.
      - name: levels
        description: For `bonus_malus_levels`.
      - name: scales
        description: For `bonus_malus_scales`.
      - name: years
        description: For `bonus_malus_years`.
      - name: moves
        description: For `bonus_malus_transitions`.
