models:
  - name: reserving_checks
    description: Tests of Chain Ladder's assumptions, with a verdict.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: reserving_checks_key
          arguments: {columns: [triangle, test]}
          config: {tags: [thorough]}
    columns:
      - name: triangle
        data_type: string
        description: "Its name: `<coverage>/<measure>` when built from claims."
      - name: test
        data_type: string
        description: "`calendar_effect`, `factor_correlation`, `proportionality` or `positive_cells`; and on a paid triangle, the yearly drift of `paid_to_incurred`, `closure_rate` or `average_case_reserve`."
      - name: statistic
        data_type: double
        description: The test's value.
      - name: lower_bound
        data_type: double
        description: Lowest value that passes.
      - name: upper_bound
        data_type: double
        description: Highest value that passes.
      - name: passed
        data_type: boolean
        description: NULL where there is too little to test.
      - name: verdict
        data_type: string
        description: In plain words.
