models:
  - name: selected_ultimates
    description: The ultimate that is selected for each triangle and origin. Those of the triangles built from claims feed the tariff and `reserve_split`.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: selected_ultimates_key
          arguments: {columns: [triangle, origin]}
          config: {tags: [thorough]}
    columns:
      - name: triangle
        data_type: string
        description: The triangle.
      - name: origin
        data_type: date
        description: First day of the occurrence period.
      - name: method
        data_type: string
        description: A method, `weighted` for several, or `given` for an ultimate.
      - name: latest
        data_type: double
        description: The latest cumulative value.
      - name: ultimate
        data_type: double
        description: Expected final value.
      - name: reserve
        data_type: double
        description: Ultimate less latest.
      - name: reason
        data_type: string
        description: From `reserve_selections`. NULL where the default holds.
