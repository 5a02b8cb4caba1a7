models:
  - name: input_triangles
    description: The triangle cells as given, typed. A row per row received.
    columns:
      - name: row_number
        description: Counted from the first data row.
      - name: origin
        description: "`2023`, `2023/24`, `2023H1`, `2023Q2`, `2023-04`, or the period's first day."
      - name: age
        description: Months since the origin began, or periods from 0 or 1. This, `valuation_date` or `development` is required.
      - name: valuation_date
        description: The date of the cell, or its year, quarter or month.
      - name: development
        description: Stands for the age or for the valuation.
      - name: cumulative
        description: This, `incremental` or one of the four measures below is required. An absent cell is unknown.
      - name: incremental
        description: An absent cell, up to the valuation date, is 0.
      - name: paid
        description: Stands for `cumulative`, and gives the triangle `<triangle>/paid`.
      - name: incurred
        description: Likewise gives `<triangle>/incurred`.
      - name: reported_count
        description: Likewise gives `<triangle>/reported_count`.
      - name: closed_count
        description: Likewise gives `<triangle>/closed_count`.
      - name: premium
        description: Earned premium of the origin, for Bornhuetter-Ferguson and Cape Cod.
      - name: triangle
        description: Its name. If absent, `all`. See also `triangle_columns`.
      - name: format_error
        description: The first cell of the row that cannot be read.
      - name: source_row
        description: The row as it came, as JSON, where the command line converted it.
      - name: source_cells
        description: Every column of the row, as given.
