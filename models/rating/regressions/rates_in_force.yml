models:
  - name: rates_in_force
    description: The tariffs that were given, or recovered from the premiums, as they were understood. It is empty if there are none.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: rates_in_force_key
          arguments: {columns: [coverage, source, target, term, level, second_level, third_level]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: source
        data_type: string
        description: "`current_tariff`, `prior_rates`, or `premiums` for tables that were recovered."
      - name: target
        data_type: string
        description: "`frequency` or `severity`, `selected` for a tariff before its loadings, or `premium` for one after them."
      - name: term
        data_type: string
        description: As in `rate_tables`.
      - name: factor
        data_type: string
        description: The rating factor. It is empty for the base rate.
      - name: level
        data_type: string
        description: A level of the factor, or a run of a number's steps.
      - name: lower_bound
        data_type: double
        description: The row holds the numbers from here. An empty bound is open, or no number.
      - name: upper_bound
        data_type: double
        description: It holds them up to here, not included.
      - name: second_factor
        data_type: string
        description: As `factor`, for the second factor of a term that has one.
      - name: second_level
        data_type: string
        description: As `level`, for the second factor of a term that has one.
      - name: second_lower_bound
        data_type: double
        description: As `lower_bound`, for the second factor of a term that has one.
      - name: second_upper_bound
        data_type: double
        description: As `upper_bound`, for the second factor of a term that has one.
      - name: third_factor
        data_type: string
        description: As `factor`, for the third factor of a term that has one.
      - name: third_level
        data_type: string
        description: As `level`, for the third factor of a term that has one.
      - name: third_lower_bound
        data_type: double
        description: As `lower_bound`, for the third factor of a term that has one.
      - name: third_upper_bound
        data_type: double
        description: As `upper_bound`, for the third factor of a term that has one.
      - name: exposure
        data_type: double
        description: As it was given. For recovered tables, the vehicles of the last year.
      - name: relativity
        data_type: double
        description: What the rate is multiplied by. For `base`, the rate itself.
      - name: is_start
        data_type: boolean
        description: Whether the fit started from it.
      - name: is_current
        data_type: boolean
        description: Whether `limit_change` and `hold` take it as the tariff in force.
      - name: unexplained_share
        data_type: double
        description: On a recovered base rate, the share of the variance of the premiums' logarithms that the tables leave.
      - name: mean_miss
        data_type: double
        description: On a recovered base rate, what the tables miss a premium by on average, as a share.
