models:
  - name: fitted_count_laws
    description: A row per coverage. Each other column lists the rows that the fit gives one table.
    columns:
      - name: coverage
        description: The coverage.
      - name: parameters
        description: For `count_law_fits`.
      - name: tests
        description: For `count_law_tests`.
      - name: classes
        description: For `count_law_classes`.
