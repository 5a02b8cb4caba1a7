models:
  - name: claim_rejections
    description: How much of the claims input was rejected, by coverage and year. A share that differs between them distorts the tariff more than its total suggests.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: claim_rejections_key
          arguments: {columns: [coverage, year]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: year
        data_type: bigint
        description: Year of occurrence. A row without one is left out.
      - name: received_rows
        data_type: bigint
        description: Rows of the claims.
      - name: rejected_rows
        data_type: bigint
        description: Those that were rejected.
      - name: rejected_share
        data_type: double
        description: Rejected over received, in rows.
      - name: rejected_amount_share
        data_type: double
        description: The same, in absolute amounts.
