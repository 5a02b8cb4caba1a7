models:
  - name: rejected_rows
    description: Each row that was rejected, with the reason and the row as it came.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: rejected_rows_key
          arguments: {columns: [input, row_number]}
          config: {tags: [thorough]}
    columns:
      - name: input
        data_type: string
        description: "`policies`, `claims`, `movements` or `triangles`."
      - name: row_number
        data_type: bigint
        description: Counted from the first data row.
      - name: reason
        data_type: string
        description: Why the row is not used.
      - name: amount
        data_type: double
        description: The row's premium, claim amount, payment or cell.
      - name: source_row
        data_type: string
        description: The row as it came, as JSON.
