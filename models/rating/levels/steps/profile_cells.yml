models:
  - name: profile_cells
    description: The cell of each combination of values met in the policies.
    config:
      meta:
        other_columns: "Of the nth factor: its value in the policies, or its piece."
    columns:
      - name: cell_id
        description: A combination of levels.
      - name: fit_cell_id
        description: "A combination of pieces: the part of a cell that lies in one combination of bands."
      - name: profile_id
        description: The row of `row_profiles`.
