models:
  - name: row_fates
    description: Every input row that is excluded or rejected, with its reason.
    columns:
      - name: input
        description: "`policies`, `claims`, `movements` or `triangles`."
      - name: row_number
        description: Counted from the first data row.
      - name: fate
        description: "`used`, `excluded` or `rejected`."
      - name: reason
        description: Why the row is not used.
      - name: cause
        description: The reason without the row's own value.
      - name: code
        description: The code of the reason.
      - name: note
        description: A code and its figures, as JSON.
