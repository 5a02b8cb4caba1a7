models:
  - name: triangle_layouts
    description: How each given triangle counts its origins and its development.
    columns:
      - name: triangle
        description: Its name. If absent, `all`.
      - name: has_split_years
        description: Whether its origins are years such as 2019/20.
      - name: is_cumulative
        description: Whether the amount is cumulative.
      - name: is_mixed
        description: Whether its origins are of several grains.
      - name: stray_origin
        description: An origin that stands far from the others.
      - name: lag_months
        description: Months in one unit of its counts. NULL if nothing tells.
      - name: lag_shift
        description: Added to each count, where they start at 0.
      - name: label_months
        description: Length of a development period that is named by its first month.
      - name: labels_year_ends
        description: Whether a year names the split year that ends in it.
