models:
  - name: fitted_credibility
    description: A row per coverage. Each other column lists the rows that the fit gives one table.
    columns:
      - name: coverage
        description: The coverage.
      - name: parameters
        description: For `credibility_parameters`.
      - name: known_shapes
        description: For `credibility_history`.
      - name: comparisons
        description: For `credibility_comparison`.
      - name: classes
        description: For `credibility_classes`.
      - name: formulas
        description: For `credibility_formulas`.
