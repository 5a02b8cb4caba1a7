models:
  - name: selections
    description: Each row of `reserve_selections`, on each origin that it holds for. A problem stops the build.
    columns:
      - name: triangle
        description: The triangle.
      - name: origin
        description: First day of the occurrence period.
      - name: method
        description: The method, unless an ultimate is given.
      - name: weight
        description: Its share.
      - name: ultimate
        description: Expected final value.
      - name: reason
        description: As given.
      - name: problem
        description: What is wrong.
