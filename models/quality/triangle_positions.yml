models:
  - name: triangle_positions
    description: Each row of the given triangles, with every way in which its origin and its development can be read.
    columns:
      - name: row_number
        description: Counted from the first data row.
      - name: triangle
        description: Its name. If absent, `all`.
      - name: origin_text
        description: The origin, as written.
      - name: origin_grain
        description: Year, half, quarter, month or date.
      - name: origin_month
        description: First month of the origin, counted from year 0.
      - name: split_origin_month
        description: Its first month, if it is a split year.
      - name: lag
        description: The development, if it is a count.
      - name: is_in_months
        description: Whether the count is marked as months.
      - name: period_text
        description: The development, if it is written as text or as a period.
      - name: period_grain
        description: Year, half, quarter, month, the first of a month (`date`) or another day.
      - name: period_month
        description: The first month of that period.
      - name: split_period_month
        description: Its first month, if it is a split year.
      - name: cumulative
        description: Total up to that age.
      - name: incremental
        description: An absent cell, up to the valuation date, is 0.
      - name: paid
        description: Amount paid.
      - name: incurred
        description: Amount incurred.
      - name: reported_count
        description: Claims reported.
      - name: closed_count
        description: Claims closed.
      - name: premium
        description: Earned premium of the origin.
      - name: format_error
        description: The first cell of the row that cannot be read.
