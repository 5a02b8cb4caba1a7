models:
  - name: triangle_fits
    description: Every reserving method on each family of triangles. Each column lists the rows of one table.
    columns:
      - name: family
        description: The triangle's name without its measure.
      - name: reserves
        description: Its rows of that table.
      - name: totals
        description: Its rows of that table.
      - name: parameters
        description: Its rows of that table.
      - name: blend_parts
        description: Its rows of that table.
      - name: factors
        description: Its rows of that table.
      - name: completed
        description: Its rows of that table.
      - name: checks
        description: Its rows of that table.
      - name: backtests
        description: Its rows of that table.
      - name: roll_forward
        description: Its rows of that table.
