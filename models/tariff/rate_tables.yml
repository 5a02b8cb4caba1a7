models:
  - name: rate_tables
    description: The whole a priori tariff, in the tariff year. A risk's frequency, or severity, is the product of one row from each term. A row with a bound matches a number, and a row with neither matches its `level`.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: rate_tables_key
          arguments: {columns: [coverage, target, term, level, second_level, third_level]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: target
        data_type: string
        description: "`frequency` or `severity`."
      - name: term
        data_type: string
        description: "`base`, a factor, a pair as `first:second`, or a triple as `first:second:third`."
      - name: factor
        data_type: string
        description: The rating factor. NULL for `base`.
      - name: level
        data_type: string
        description: A level of the factor, or a run of a number's steps.
      - name: lower_bound
        data_type: double
        description: The row holds the numbers from here. NULL is open, or no number.
      - name: upper_bound
        data_type: double
        description: It holds them up to here, not included. NULL is open, or no number.
      - name: second_factor
        data_type: string
        description: A pair's other factor.
      - name: second_level
        data_type: string
        description: Its level.
      - name: second_lower_bound
        data_type: double
        description: As `lower_bound`, for the second factor.
      - name: second_upper_bound
        data_type: double
        description: As `upper_bound`, for the second factor.
      - name: exposure
        data_type: double
        description: Motor vehicle-years.
      - name: relativity
        data_type: double
        description: What the rate is multiplied by. For `base`, the rate itself.
      - name: relativity_lower
        data_type: double
        description: Low end of the 95% interval.
      - name: relativity_upper
        data_type: double
        description: High end of the 95% interval.
      - name: position
        data_type: bigint
        description: The level's place in its table, from 1.
      - name: second_position
        data_type: bigint
        description: The same, for the second level.
      - name: latitude
        data_type: double
        description: Of a place.
      - name: longitude
        data_type: double
        description: Of a place.
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: excess_relativity
        data_type: double
        description: The part of a severity relativity that comes from cost above the large-loss threshold. Divide by it for the capped cost. It is 1 on any other row.
      - name: note_code
        data_type: string
        description: The code of the note.
      - name: third_factor
        data_type: string
        description: A triple's last factor. Only `tariff_detail` 5 has triples.
      - name: third_level
        data_type: string
        description: Its level.
      - name: third_lower_bound
        data_type: double
        description: As `lower_bound`, for the third factor.
      - name: third_upper_bound
        data_type: double
        description: As `upper_bound`, for the third factor.
      - name: third_position
        data_type: bigint
        description: As `position`, for the third level.
