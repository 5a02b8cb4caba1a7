models:
  - name: input_triangles
    description: The triangle cells as given, typed. A row per row received.
    columns:
      - name: row_number
        description: Counted from the first data row.
      - name: triangle
        description: Its name. If absent, `all`.
      - name: origin
        description: "`2023`, `2023H1`, `2023Q2`, `2023-04`, or the period's first day."
      - name: age
        description: Months since the origin began. This or `valuation_date` is required.
      - name: valuation_date
        description: Date of the cell.
      - name: cumulative
        description: Total up to that age.
      - name: incremental
        description: An absent cell, up to the valuation date, is 0.
      - name: premium
        description: Earned premium of the origin, for Bornhuetter-Ferguson and Cape Cod.
      - name: format_error
        description: The first cell of the row that cannot be read.
      - name: source_row
        description: The row as it came, as JSON, where the command line converted it.
      - name: source_cells
        description: Every column of the row, as given.
