models:
  - name: tariff_classes
    description: Cells gathered in up to ten classes of equal exposure, by frequency.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: tariff_classes_key
          arguments: {columns: [coverage, tariff_class]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: tariff_class
        data_type: bigint
        description: "Class of frequency: 1 is the lowest."
      - name: cells
        data_type: bigint
        description: Number of cells.
      - name: exposure
        data_type: double
        description: Motor vehicle-years.
      - name: frequency
        data_type: double
        description: Ultimate claims per vehicle-year.
      - name: capped_premium
        data_type: double
        description: Capped cost per vehicle-year, before trend.
