models:
  - name: count_law_classes
    description: Contract-years by number of claims, observed against fitted.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: count_law_classes_key
          arguments: {columns: [coverage, law, method, claims]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: law
        data_type: string
        description: "`poisson`, `negative_binomial`, `poisson_inverse_gaussian` or `hofmann`."
      - name: method
        data_type: string
        description: "`moments` or `maximum_likelihood`."
      - name: claims
        data_type: bigint
        description: Number of claims.
      - name: or_more
        data_type: boolean
        description: Whether the row also stands for more claims.
      - name: observed
        data_type: double
        description: Contract-years observed.
      - name: fitted
        data_type: double
        description: Contract-years that the law expects.
