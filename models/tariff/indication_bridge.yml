models:
  - name: indication_bridge
    description: From the indication to the new tariff's rate change, one difference at a time. The changes add up to `tariff_summary.rate_change`.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: indication_bridge_key
          arguments: {columns: [coverage, step]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: step
        data_type: bigint
        description: The order of the lines.
      - name: step_name
        data_type: string
        description: The difference. [Review rates](../guides/review-rates.md#why-the-tariff-says-something-else) explains each.
      - name: change
        data_type: double
        description: What the line adds. The first line is the weighted indication.
      - name: running_change
        data_type: double
        description: The sum up to this line.
