models:
  - name: term_relativities
    description: "`rate_tables` without the base rates, which are balanced on it, and with a row for each level of a one-way term."
    columns:
      - name: coverage
        description: The coverage.
      - name: target
        description: "`frequency` or `severity`."
      - name: term
        description: "`base`, a factor, or a pair as `first:second`."
      - name: factor
        description: The rating factor.
      - name: level
        description: A level of the factor.
      - name: lower_bound
        description: The row holds the numbers from here. NULL is open, or no number.
      - name: upper_bound
        description: It holds them up to here, not included. NULL is open, or no number.
      - name: position
        description: The level's place in its table, from 1.
      - name: second_factor
        description: A pair's other factor.
      - name: second_level
        description: Its level.
      - name: second_lower_bound
        description: As `lower_bound`, for the second factor.
      - name: second_upper_bound
        description: As `upper_bound`, for the second factor.
      - name: second_position
        description: The same, for the second level.
      - name: exposure
        description: Motor vehicle-years.
      - name: relativity
        description: What the rate is multiplied by. For `base`, the rate itself.
      - name: relativity_lower
        description: Low end of the 95% interval.
      - name: relativity_upper
        description: High end of the 95% interval.
      - name: latitude
        description: Of a place.
      - name: longitude
        description: Of a place.
      - name: note
        description: Why a value is NULL, flagged or replaced.
      - name: excess_relativity
        description: The part of a severity relativity that comes from cost above the large-loss threshold. Divide by it for the capped cost. It is 1 on any other row.
      - name: note_code
        description: The code of the note.
      - name: third_factor
        description: A triple's last factor. Only `tariff_detail` 5 has triples.
      - name: third_level
        description: Its level.
      - name: third_lower_bound
        description: As `lower_bound`, for the third factor.
      - name: third_upper_bound
        description: As `upper_bound`, for the third factor.
      - name: third_position
        description: As `position`, for the third level.
      - name: rate_level
        description: The row of `rate_tables` that holds the level.
