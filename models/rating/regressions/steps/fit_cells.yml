models:
  - name: fit_cells
    description: The combinations of pieces in each coverage, as the fits read them.
    config:
      meta:
        other_columns: The piece of the nth factor.
    columns:
      - name: cell_id
        description: A combination of levels.
      - name: coverage
        description: The coverage.
      - name: fit_cell_id
        description: "A combination of pieces: the part of a cell that lies in one combination of bands."
      - name: exposure
        description: Motor vehicle-years.
