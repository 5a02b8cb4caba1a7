models:
  - name: triangle_cells
    description: The known cells of every triangle, given or built from claims.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: triangle_cells_key
          arguments: {columns: [triangle, origin, age]}
    columns:
      - name: triangle
        data_type: string
        description: "Its name: `<coverage>/<measure>` when built from claims."
      - name: origin
        data_type: date
        description: First day of the occurrence period.
      - name: age
        data_type: bigint
        description: Months since the origin began.
      - name: incremental
        data_type: double
        description: Movement since the age before. NULL if that cell is unknown.
      - name: cumulative
        data_type: double
        description: Total up to that age.
