models:
  - name: overlapping_situations
    description: The days that each overlapping situation of a named vehicle keeps.
    columns:
      - name: row_number
        description: Counted from the first data row.
      - name: first_day
        description: First day of the situation in the year.
      - name: days_held
        description: Days that the situation keeps.
      - name: last_day_held
        description: Last day that the situation keeps.
