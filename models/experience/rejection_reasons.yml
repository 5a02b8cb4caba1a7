models:
  - name: rejection_reasons
    description: Rejected and excluded rows by reason, with their money and an example.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: rejection_reasons_key
          arguments: {columns: [input, fate, reason]}
          config: {tags: [thorough]}
    columns:
      - name: input
        data_type: string
        description: "`policies`, `claims`, `movements` or `triangles`."
      - name: fate
        data_type: string
        description: "`used`, `excluded` or `rejected`."
      - name: reason
        data_type: string
        description: Why the row is not used.
      - name: row_count
        data_type: bigint
        description: Number of rows.
      - name: amount
        data_type: double
        description: Total of the rows' money.
      - name: example_row
        data_type: bigint
        description: The first such row.
      - name: example
        data_type: string
        description: The reason of that row, in full.
