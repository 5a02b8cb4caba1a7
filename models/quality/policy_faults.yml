models:
  - name: policy_faults
    description: The policy rows that are rejected.
    columns:
      - name: row_number
        description: Counted from the first data row.
      - name: reason
        description: A code and its figures, as JSON.
