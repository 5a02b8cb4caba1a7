models:
  - name: rate_moves
    description: What the fit moved, against the tariff that it started from. It is empty if it started from none.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: rate_moves_key
          arguments: {columns: [coverage, target, term, level, second_level, third_level, status]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: target
        data_type: string
        description: "`frequency` or `severity`. A tariff of premiums alone counts as frequency, with a flat severity."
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
      - name: position
        data_type: bigint
        description: The level's place in its table, from 1.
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
      - name: second_position
        data_type: bigint
        description: As `position`, for the second factor of a term that has one.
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
      - name: third_position
        data_type: bigint
        description: As `position`, for the third factor of a term that has one.
      - name: exposure
        data_type: double
        description: Motor vehicle-years in this book.
      - name: prior_relativity
        data_type: double
        description: The one that the fit started from, against the same base level as the new one.
      - name: relativity
        data_type: double
        description: The new one.
      - name: change
        data_type: double
        description: The new relativity over the prior one, less 1.
      - name: z
        data_type: double
        description: The move over its standard error. Past 2 either way, the evidence is strong. A base level has none, and nor has a term that did not move.
      - name: status
        data_type: string
        description: "`moved` by 0.5% or more, `kept`, `new`, `dropped`, or `base` for the base rate."
