models:
  - name: discounted_reserves
    description: The selected reserve of each paid triangle, discounted on `yield_curve`.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: discounted_reserves_key
          arguments: {columns: [triangle]}
          config: {tags: [thorough]}
    columns:
      - name: triangle
        data_type: string
        description: The triangle.
      - name: reserve
        data_type: double
        description: The selected reserve.
      - name: discounted_reserve
        data_type: double
        description: Its present value.
      - name: duration
        data_type: double
        description: The mean time to its payments in years, weighted by their present values.
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: note_code
        data_type: string
        description: The code of the note.
