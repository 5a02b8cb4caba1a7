seeds:
  - name: inflation_indices
    description: Price indices. Costs grow each year by the mean of their growth.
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
  - name: large_loss_thresholds
    description: Where claims are capped, after indexing.
    config:
      column_types: {coverage: string, threshold: string}
    columns:
      - name: coverage
        description: The coverage that bears the cost.
      - name: threshold
        description: At the prices of the valuation year.
  - name: vehicle_types
    description: Which types add exposure. A type that is not listed does.
    config:
      column_types: {vehicle_type: string, is_motor: string}
    columns:
      - name: vehicle_type
        description: As in the policies.
      - name: is_motor
        description: No for trailers.
  - name: cost_routing
    description: Moves a claim's cost, and not its count, to another coverage of its contract.
    config:
      column_types: {coverage: string, nature: string, cost_coverage: string}
    columns:
      - name: coverage
        description: The claim's own.
      - name: nature
        description: As in the claims.
      - name: cost_coverage
        description: Where the cost goes.
  - name: exclusions
    description: Takes risks out of the rating, with their claims. Triangles keep them.
    config:
      column_types: {column_name: string, value: string, reason: string}
    columns:
      - name: column_name
        description: Any column of the policies, or `year`.
      - name: value
        description: In any case.
      - name: reason
        description: Shown in the summary.
  - name: code_mappings
    description: Translates your codes, in any input, before they are checked.
    config:
      column_types: {column_name: string, code: string, value: string}
    columns:
      - name: column_name
        description: Such as `status` or `coverage`.
      - name: code
        description: Yours, in any case.
      - name: value
        description: What it stands for.
  - name: development_choices
    description: Chain Ladder choices for one triangle. An empty cell follows the setting.
    config:
      column_types: {triangle: string, average: string, last_periods: string, tail_curve: string, tail_factor: string}
    columns:
      - name: triangle
        description: As in `triangles`.
      - name: average
        description: Of link ratios.
      - name: last_periods
        description: Use only the last n link ratios of each age.
      - name: tail_curve
        description: Fitted for the tail.
      - name: tail_factor
        description: A given tail.
  - name: excluded_link_ratios
    description: Link ratios to leave out of the averages.
    config:
      column_types: {triangle: string, origin: string, age: string, reason: string}
    columns:
      - name: triangle
        description: As in `triangles`.
      - name: origin
        description: Such as 2023 or 2023Q2.
      - name: age
        description: That the ratio starts from, in months.
      - name: reason
        description: Kept in `link_ratios`.
  - name: selected_factors
    description: Development factors picked by hand.
    config:
      column_types: {triangle: string, age: string, factor: string, reason: string}
    columns:
      - name: triangle
        description: As in `triangles`.
      - name: age
        description: That the factor starts from, in months.
      - name: factor
        description: Replaces the average.
      - name: reason
        description: Kept in `development_factors`.
  - name: prior_loss_ratios
    description: Priors for Bornhuetter-Ferguson and Benktander.
    config:
      column_types: {triangle: string, origin: string, loss_ratio: string}
    columns:
      - name: triangle
        description: As in `triangles`.
      - name: origin
        description: If empty, every origin.
      - name: loss_ratio
        description: Ultimate over premium, or over exposure for a triangle of counts.
  - name: reserve_selections
    description: The actuary's choice of a method, of weights between methods, or of an ultimate.
    config:
      column_types: {triangle: string, origin: string, method: string, weight: string, ultimate: string, reason: string}
    columns:
      - name: triangle
        description: The triangle.
      - name: origin
        description: If empty, every origin that has no row of its own.
      - name: method
        description: A method in `reserves`. Give this or an ultimate.
      - name: weight
        description: The method's share. Those of one origin add up to 1. If empty, 1.
      - name: ultimate
        description: The origin's ultimate, in place of a method.
      - name: reason
        description: Shown in `selected_ultimates`.
  - name: yield_curve
    description: Annual spot rates, for discounting reserves. Rates between two terms lie on a straight line.
    config:
      column_types: {years: string, rate: string}
    columns:
      - name: years
        description: The term. The first and the last rate also hold before and after theirs.
      - name: rate
        description: Such as 0.03 for 3% a year.
  - name: factor_bands
    description: Bands of a numeric factor. Each runs up to the next.
    config:
      column_types: {factor: string, lower_bound: string, level: string}
    columns:
      - name: factor
        description: A rating factor.
      - name: lower_bound
        description: Included in the band.
      - name: level
        description: The band's name.
  - name: level_groups
    description: Values of a factor to rate together.
    config:
      column_types: {factor: string, value: string, level: string}
    columns:
      - name: factor
        description: A rating factor.
      - name: value
        description: As in the policies.
      - name: level
        description: The group's name.
  - name: places
    description: Coordinates, which make a factor a map. Each place then leans on its neighbours. List places without exposure too, so that they can be quoted.
    config:
      column_types: {factor: string, level: string, latitude: string, longitude: string}
    columns:
      - name: factor
        description: A rating factor, such as the postcode.
      - name: level
        description: As in the policies, or a group from `level_groups`.
      - name: latitude
        description: In degrees.
      - name: longitude
        description: In degrees.
  - name: factor_rules
    description: What the tariff must do with a factor. A row that names a coverage or a target wins over one that does not.
    config:
      column_types: {factor: string, coverage: string, target: string, direction: string, role: string, is_age: string}
    columns:
      - name: factor
        description: A rating factor. `year` may be a control without being one.
      - name: coverage
        description: If empty, every coverage.
      - name: target
        description: If empty, both, and so the whole price.
      - name: direction
        description: The price never moves the other way as the number grows, whatever the other factors.
      - name: role
        description: A control is in the fit, so that no other factor stands in for it, and it moves no price.
      - name: is_age
        description: The number grows by 1 each year, so a renewal is priced at next year's. It holds for every coverage and target.
  - name: relativity_overrides
    description: Relativities set by hand. The smooth model is refitted around them, and the tariff is rebalanced.
    config:
      column_types: {coverage: string, target: string, factor: string, level: string, relativity: string, reason: string}
    columns:
      - name: coverage
        description: The coverage.
      - name: target
        description: The part of the tariff.
      - name: factor
        description: A rating factor.
      - name: level
        description: As in `relativities`. The name of a band in `factor_levels.band` also serves, and the factor is then rated in bands.
      - name: relativity
        description: Against the base level.
      - name: reason
        description: Kept in `relativities`.
  - name: scale_levels
    description: The levels of your own bonus-malus scales.
    config:
      column_types: {scale: string, level: string, relativity: string, is_entry: string}
    columns:
      - name: scale
        description: Its name.
      - name: level
        description: From 1, the best.
      - name: relativity
        description: What the level multiplies the premium by.
      - name: is_entry
        description: Yes for one level.
  - name: scale_moves
    description: The moves of your own scales. The highest number of claims stands for that many or more, and a level's rows may stop once they reach the top.
    config:
      column_types: {scale: string, level: string, claims: string, next_level: string}
    columns:
      - name: scale
        description: Its name.
      - name: level
        description: Where the year starts.
      - name: claims
        description: In the year, from 0.
      - name: next_level
        description: Where the next year starts.
  - name: risk_types
    description: A discrete hidden risk for the scales, in place of the gamma law. It is rescaled to a mean of 1.
    config:
      column_types: {risk: string, share: string}
    columns:
      - name: risk
        description: Relative frequency of the type.
      - name: share
        description: Of drivers.
  - name: loadings
    description: From pure to total premium. An empty cell follows the row without a coverage, or is 0.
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
  - name: surcharges
    description: Surcharges on the commercial premium. Only the largest applies.
    config:
      column_types: {column_name: string, below: string, surcharge: string, reason: string}
    columns:
      - name: column_name
        description: A numeric column of the policies, such as `driver_age`.
      - name: below
        description: It applies under this value.
      - name: surcharge
        description: As a share.
      - name: reason
        description: For the record.
  - name: current_tariff
    description: An existing multiplicative tariff, to compare with.
    config:
      column_types: {coverage: string, factor: string, level: string, relativity: string}
    columns:
      - name: coverage
        description: The coverage.
      - name: factor
        description: A rating factor, or `intercept`.
      - name: level
        description: A level or a band, as in `factor_levels`. Empty for the intercept.
      - name: relativity
        description: For the intercept, the premium per vehicle-year.
  - name: rate_changes
    description: Past changes of the rates, which bring old premiums to today's level.
    config:
      column_types: {effective_date: string, change: string, coverage: string}
    columns:
      - name: effective_date
        description: The change applies to terms that start on or after this day.
      - name: change
        description: Such as 0.1 for a rise of 10%.
      - name: coverage
        description: If empty, every coverage that has no row of its own on that day.
  - name: derived_factors
    description: Factors that are worked out from other columns. One may build on another. Name each among the `factors`, or in `surcharges`.
    config:
      column_types: {factor: string, function: string, column_name: string, argument: string}
    columns:
      - name: factor
        description: Its name. A value that is given under this name is taken as it is.
      - name: function
        description: "`years_since` gives whole years from a date or a year, and `prefix` the first characters of a code."
      - name: column_name
        description: A column of the policies, or another derived factor.
      - name: argument
        description: A second column or a number. For `prefix` it is the length. For `years_since` it is a column of dates to count up to, in place of the start of the term.
  - name: prior_rates
    description: The rates that the fit starts from, as `rate_tables` has them. `--start-from` fills it.
    config:
      column_types: {coverage: string, target: string, term: string, factor: string, level: string, lower_bound: string, upper_bound: string, second_factor: string, second_level: string, second_lower_bound: string, second_upper_bound: string, third_factor: string, third_level: string, third_lower_bound: string, third_upper_bound: string, exposure: string, relativity: string}
    columns:
      - name: coverage
        description: The coverage.
      - name: target
        description: "`selected` is a tariff before its loadings, and `premium` one after them. If empty, `premium`."
      - name: term
        description: The term's name. The factors decide, so it may be left out.
      - name: factor
        description: The rating factor. It is empty for the base rate.
      - name: level
        description: A level of the factor, or a run of a number's steps.
      - name: lower_bound
        description: The row holds the numbers from here. An empty bound is open, or no number.
      - name: upper_bound
        description: It holds them up to here, not included.
      - name: second_factor
        description: As `factor`, for the second factor of a term that has one.
      - name: second_level
        description: As `level`, for the second factor of a term that has one.
      - name: second_lower_bound
        description: As `lower_bound`, for the second factor of a term that has one.
      - name: second_upper_bound
        description: As `upper_bound`, for the second factor of a term that has one.
      - name: third_factor
        description: As `factor`, for the third factor of a term that has one.
      - name: third_level
        description: As `level`, for the third factor of a term that has one.
      - name: third_lower_bound
        description: As `lower_bound`, for the third factor of a term that has one.
      - name: third_upper_bound
        description: As `upper_bound`, for the third factor of a term that has one.
      - name: exposure
        description: It is only shown.
      - name: relativity
        description: What the rate is multiplied by. For the base, the rate itself.
  - name: tariff_edits
    description: Edits that turn the technical tariff into `selected_rates`. They apply in the order of their rows. A model has no order, so give it a column `row_number`.
    config:
      column_types: {action: string, coverage: string, term: string, from_level: string, to_level: string, value: string, reason: string}
    columns:
      - name: action
        description: What the edit does. [The tariff that is sold](../methods/selection.md#edits) describes each.
      - name: coverage
        description: If empty, every coverage that is not held.
      - name: term
        description: A factor, a pair such as `age:fuel`, or `experience`. If empty, every term of factors.
      - name: from_level
        description: The first number or level. Among numbers, an empty one is open.
      - name: to_level
        description: The last number or level, which is included.
      - name: value
        description: The relativity, multiplier, share, width or unit that the action needs.
      - name: reason
        description: Why the edit is made. It is shown beside each row that it moves.
  - name: rate_targets
    description: The level of each coverage's selected rates, for new business and renewals alike.
    config:
      column_types: {coverage: string, basis: string, change: string}
    columns:
      - name: coverage
        description: If empty, every coverage that has no row of its own.
      - name: basis
        description: "`indicated` takes the `weighted_change` of `rate_indications`, and `hold` keeps today's premiums."
      - name: change
        description: For the basis `change`, what renewals must reach after their limits. 0.03 is +3%.
