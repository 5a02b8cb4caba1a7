models:
  - name: independence_checks
    description: Whether contracts with more claims have dearer or cheaper ones.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: independence_checks_key
          arguments: {columns: [coverage]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: contract_years
        data_type: bigint
        description: Contract-years with a claim.
      - name: correlation
        data_type: double
        description: Between claims over those expected, and cost over that expected.
      - name: z_score
        data_type: double
        description: The correlation over its standard error.
      - name: verdict
        data_type: string
        description: In plain words.
