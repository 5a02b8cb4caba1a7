models:
  - name: completed_triangles
    description: Each triangle's known cells, and Chain Ladder's forecasts of the others.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: completed_triangles_key
          arguments: {columns: [triangle, origin, age]}
          config: {tags: [thorough]}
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
      - name: valuation_date
        data_type: date
        description: Date of the cell.
      - name: incremental
        data_type: double
        description: Movement since the age before. NULL if that cell is unknown.
      - name: cumulative
        data_type: double
        description: Total up to that age.
      - name: is_projected
        data_type: boolean
        description: Whether the cell is a forecast.
