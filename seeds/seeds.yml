seeds:
- config:
    column_types:
      coverage: string
      index_name: string
      value: string
      year: string
  name: inflation_indices
- config:
    column_types:
      coverage: string
      index_name: string
      value: string
      year: string
  name: demo_inflation_indices
- config:
    column_types:
      coverage: string
      threshold: string
  name: large_loss_thresholds
- config:
    column_types:
      coverage: string
      threshold: string
  name: demo_large_loss_thresholds
- config:
    column_types:
      is_motor: string
      vehicle_type: string
  name: vehicle_types
- config:
    column_types:
      is_motor: string
      vehicle_type: string
  name: demo_vehicle_types
- config:
    column_types:
      cost_coverage: string
      coverage: string
      nature: string
  name: cost_routing
- config:
    column_types:
      column_name: string
      reason: string
      value: string
  name: exclusions
- config:
    column_types:
      column_name: string
      reason: string
      value: string
  name: demo_exclusions
- config:
    column_types:
      code: string
      column_name: string
      value: string
  name: code_mappings
- config:
    column_types:
      average: string
      last_periods: string
      tail_curve: string
      tail_factor: string
      triangle: string
  name: development_choices
- config:
    column_types:
      age: string
      origin: string
      reason: string
      triangle: string
  name: excluded_link_ratios
- config:
    column_types:
      age: string
      factor: string
      reason: string
      triangle: string
  name: selected_factors
- config:
    column_types:
      loss_ratio: string
      origin: string
      triangle: string
  name: prior_loss_ratios
- config:
    column_types:
      factor: string
      level: string
      lower_bound: string
  name: factor_bands
- config:
    column_types:
      factor: string
      level: string
      value: string
  name: level_groups
- config:
    column_types:
      coverage: string
      factor: string
      level: string
      reason: string
      relativity: string
      target: string
  name: relativity_overrides
- config:
    column_types:
      is_entry: string
      level: string
      relativity: string
      scale: string
  name: scale_levels
- config:
    column_types:
      is_entry: string
      level: string
      relativity: string
      scale: string
  name: standard_scale_levels
- config:
    column_types:
      claims: string
      level: string
      next_level: string
      scale: string
  name: scale_moves
- config:
    column_types:
      claims: string
      level: string
      next_level: string
      scale: string
  name: standard_scale_moves
- config:
    column_types:
      risk: string
      share: string
  name: risk_types
- config:
    column_types:
      commission: string
      coverage: string
      fee: string
      fixed_cost: string
      minimum_premium: string
      profit: string
      safety: string
      tax: string
      variable_cost: string
  name: loadings
- config:
    column_types:
      commission: string
      coverage: string
      fee: string
      fixed_cost: string
      minimum_premium: string
      profit: string
      safety: string
      tax: string
      variable_cost: string
  name: demo_loadings
- config:
    column_types:
      below: string
      column_name: string
      reason: string
      surcharge: string
  name: surcharges
- config:
    column_types:
      coverage: string
      factor: string
      level: string
      relativity: string
  name: current_tariff
