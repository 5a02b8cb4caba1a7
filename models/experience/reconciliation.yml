models:
  - name: reconciliation
    description: Every row and every unit of money received, as used, excluded or rejected.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: reconciliation_key
          arguments: {columns: [input, measure]}
          config: {tags: [thorough]}
    columns:
      - name: input
        data_type: string
        description: "`policies`, `claims`, `movements` or `triangles`."
      - name: measure
        data_type: string
        description: "`rows` or `amount`, and `claim_count` and `claim_amount` where policy rows carry claims."
      - name: received
        data_type: double
        description: used + excluded + rejected.
      - name: used
        data_type: double
        description: Went into the results.
      - name: excluded
        data_type: double
        description: Left out on purpose, or dated after the valuation.
      - name: rejected
        data_type: double
        description: Left out as faulty.
      - name: rejected_share
        data_type: double
        description: On absolute amounts. Past `max_rejected_share` the build stops.
