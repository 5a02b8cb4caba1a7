models:
  - name: applied_edits
    description: What each edit did to each row of `selected_rates` that it moved.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: applied_edits_key
          arguments: {columns: [coverage, edit, term, level, second_level, third_level]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: edit
        data_type: bigint
        description: Its row in `tariff_edits`.
      - name: action
        data_type: string
        description: Its action.
      - name: value
        data_type: double
        description: Its value.
      - name: term
        data_type: string
        description: As in `selected_rates`, or `experience rating`.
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
      - name: multiplier
        data_type: double
        description: What it multiplied the row by. An edit of experience has none.
      - name: reason
        data_type: string
        description: Its reason.
