models:
  - name: checked_triangles
    description: Each cell of the given triangles, with its age in months and the reason to reject it, if any. A row with several measures gives several cells.
    columns:
      - name: row_number
        description: Counted from the first data row.
      - name: triangle
        description: Its name. If absent, `all`.
      - name: origin_month
        description: First month of the origin, counted from year 0.
      - name: age
        description: Months since the origin began. This or `valuation_date` is required.
      - name: has_split_years
        description: Whether its origins are years such as 2019/20.
      - name: is_cumulative
        description: Whether the amount is cumulative.
      - name: amount
        description: An amount of money.
      - name: premium
        description: Earned premium of the origin, for Bornhuetter-Ferguson and Cape Cod.
      - name: is_future
        description: Whether the cell is dated after the valuation.
      - name: reason
        description: Why the row is not used.
