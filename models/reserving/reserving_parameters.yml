models:
  - name: reserving_parameters
    description: What the reserving methods fitted.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: reserving_parameters_key
          arguments: {columns: [triangle, method, parameter]}
          config: {tags: [thorough]}
    columns:
      - name: triangle
        data_type: string
        description: The triangle.
      - name: method
        data_type: string
        description: The method.
      - name: parameter
        data_type: string
        description: Clark's `theta` (months), `omega` and `dispersion`; Munich's `correlation`; Berquist-Sherman's `trend`.
      - name: value
        data_type: double
        description: Its value.
