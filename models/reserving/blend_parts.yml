models:
  - name: blend_parts
    description: The estimates behind `blend`. For each origin, its reserve is the sum of weight × reserve.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: blend_parts_key
          arguments: {columns: [triangle, origin, part]}
          config: {tags: [thorough]}
    columns:
      - name: triangle
        data_type: string
        description: The triangle.
      - name: origin
        data_type: date
        description: First day of the occurrence period.
      - name: part
        data_type: string
        description: One of the seven estimates, or `after_last_age`.
      - name: reserve
        data_type: double
        description: Its payments up to the triangle's last age, or after it.
      - name: weight
        data_type: double
        description: "1 for the median estimate, or a half for each of the two in the middle."
