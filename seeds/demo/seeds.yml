seeds:
  - name: demo_inflation_indices
    description: For the simulated demo alone. Price indices. Costs grow each year by the mean of their growth.
    config:
      column_types: {index_name: string, year: string, value: string, coverage: string}
    columns:
      - name: index_name
        description: Any name.
      - name: year
        description: Calendar year.
      - name: value
        description: Level of the index.
      - name: coverage
        description: If empty, every coverage that has no index of its own.
  - name: demo_large_loss_thresholds
    description: For the simulated demo alone. Where claims are capped, after indexing.
    config:
      column_types: {coverage: string, threshold: string}
    columns:
      - name: coverage
        description: The coverage that bears the cost.
      - name: threshold
        description: At the prices of the valuation year.
  - name: demo_vehicle_types
    description: For the simulated demo alone. Which types add exposure. A type that is not listed does.
    config:
      column_types: {vehicle_type: string, is_motor: string}
    columns:
      - name: vehicle_type
        description: As in the policies.
      - name: is_motor
        description: No for trailers.
  - name: demo_exclusions
    description: For the simulated demo alone. Takes risks out of the rating, with their claims. Triangles keep them.
    config:
      column_types: {column_name: string, value: string, reason: string}
    columns:
      - name: column_name
        description: Any column of the policies, or `year`.
      - name: value
        description: In any case.
      - name: reason
        description: Shown in the summary.
  - name: demo_loadings
    description: For the simulated demo alone. From pure to total premium. An empty cell follows the row without a coverage, or is 0.
    config:
      column_types: {coverage: string, safety: string, fixed_cost: string, variable_cost: string, commission: string, profit: string, minimum_premium: string, fee: string, tax: string}
    columns:
      - name: coverage
        description: If empty, every coverage.
      - name: safety
        description: Share of the pure premium.
      - name: fixed_cost
        description: Per vehicle-year.
      - name: variable_cost
        description: Share of the commercial premium.
      - name: commission
        description: Share of the commercial premium.
      - name: profit
        description: Share of the commercial premium.
      - name: minimum_premium
        description: Per vehicle-year.
      - name: fee
        description: Per contract and coverage.
      - name: tax
        description: Share of the commercial premium.
  - name: demo_rate_changes
    description: For the simulated demo alone. Past changes of the rates.
    config:
      column_types: {effective_date: string, change: string, coverage: string}
    columns:
      - name: effective_date
        description: The change applies to terms that start on or after this day.
      - name: change
        description: Such as 0.1 for a rise of 10%.
      - name: coverage
        description: If empty, every coverage that has no row of its own on that day.
