models:
  - name: on_level_factors
    description: What brings each year's earned premium to today's rates. Without `rate_changes`, every factor is 1.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: on_level_factors_key
          arguments: {columns: [coverage, year, method]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: year
        data_type: bigint
        description: Calendar year.
      - name: method
        data_type: string
        description: "`parallelogram` assumes that business is written evenly. `policy_dates` uses the start of each policy's own term."
      - name: factor
        data_type: double
        description: The current level over the average level.
      - name: current_level
        data_type: double
        description: The rate level after the last change. It is 1 before the first.
      - name: average_level
        data_type: double
        description: The rate level in the year's earned premium.
      - name: earned_premium
        data_type: double
        description: As it was earned.
      - name: on_level_premium
        data_type: double
        description: Earned premium × factor.
      - name: selected
        data_type: boolean
        description: Whether the indication uses this method.
