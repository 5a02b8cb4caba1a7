models:
  - name: future_payments
    description: Chain Ladder's future payments by period, for the paid triangles and for given ones of no measure.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: future_payments_key
          arguments: {columns: [triangle, period_end]}
          config: {tags: [thorough]}
    columns:
      - name: triangle
        data_type: string
        description: "Its name: `<coverage>/<measure>` when built from claims."
      - name: period_end
        data_type: date
        description: Last day of the period.
      - name: is_tail
        data_type: boolean
        description: Whether this is the tail, which has no date.
      - name: amount
        data_type: double
        description: Expected in the period.
      - name: present_value
        data_type: double
        description: The amount, discounted on `yield_curve` from the middle of its period.
