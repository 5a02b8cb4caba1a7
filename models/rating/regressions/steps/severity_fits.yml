models:
  - name: severity_fits
    description: Each coverage's severity models. A column lists the rows of one table.
    columns:
      - name: coverage
        description: The coverage.
      - name: fits
        description: Rows of `model_fits`.
      - name: coefficients
        description: Rows of `model_coefficients`.
      - name: steps
        description: Rows of `model_steps`.
      - name: validation
        description: Rows of `model_validation`.
      - name: details
        description: Rows of `tariff_details`.
      - name: lift
        description: Rows of `model_lift`.
      - name: levels
        description: The chosen model's relativities by level.
      - name: pairs
        description: Its two-way tables.
      - name: terms
        description: Rows of `term_gains`.
      - name: problems
        description: Rules that cannot all hold.
      - name: choice
        description: Whether the smooth model sets the price.
      - name: moves
        description: What the fit moved, against the rates that it started from.
