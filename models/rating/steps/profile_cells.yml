models:
  - name: profile_cells
    description: The cell of each combination of values met in the policies.
    columns:
      - name: cell_id
        description: A combination of levels.
