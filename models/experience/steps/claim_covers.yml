models:
  - name: claim_covers
    description: Each claim known at the valuation date, and what covers it.
    columns:
      - name: row_number
        description: Counted from the first data row.
      - name: contract_id
        description: The contract.
      - name: coverage
        description: The coverage.
      - name: year
        description: Calendar year.
      - name: covered_by
        description: "`vehicle`, `group`, `contract`, or NULL for no cover."
