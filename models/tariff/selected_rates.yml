models:
  - name: selected_rates
    description: The tariff that is sold. The product of one row from each term, and of the experience coefficient as edited, is a vehicle's selected premium. Rows match as those of `rate_tables` do. A coverage without a premium has none.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: selected_rates_key
          arguments: {columns: [coverage, term, level, second_level, third_level]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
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
        description: Motor vehicle-years. An entry of a pair that was split shares its exposure as the book's is shared along each factor.
      - name: relativity
        data_type: double
        description: What the rate is multiplied by, after the edits. For `base`, the rate itself, after the target.
      - name: technical_relativity
        data_type: double
        description: The frequency's relativity times the severity's. For `base`, the pure premium.
      - name: reason
        data_type: string
        description: Those of the edits that moved it, in order.
