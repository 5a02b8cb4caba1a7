models:
  - name: profile_cells
    description: The cell of each combination of values met in the policies.
    config:
      meta:
        other_columns: "Of the nth factor: its value in the policies, its level, or (rank) where its band starts."
    columns:
      - name: cell_id
        description: A combination of levels.
