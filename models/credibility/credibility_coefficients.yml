models:
  - name: credibility_coefficients
    description: Each contract's experience, as an underwriter reads it. The coefficient is before the floor, the cap and rebalancing.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: credibility_coefficients_key
          arguments: {columns: [contract_id, coverage, method]}
          config: {tags: [thorough]}
    columns:
      - name: contract_id
        data_type: string
        description: The contract.
      - name: coverage
        data_type: string
        description: The coverage.
      - name: method
        data_type: string
        description: A row of `credibility_parameters`.
      - name: weight
        data_type: double
        description: Years, exposure, expected claims or cost, as the method weighs experience.
      - name: expected
        data_type: double
        description: Claims expected of the contract (cost, for `severity`), with older years discounted if the method does.
      - name: observed
        data_type: double
        description: The same, as observed.
      - name: z
        data_type: double
        description: "Credibility: the weight of own experience, 0 to 1."
      - name: estimate
        data_type: double
        description: z × observed + (1 − z) × complement, per unit of weight.
      - name: coefficient
        data_type: double
        description: The estimate over the collective.
      - name: lower_bound
        data_type: double
        description: Low end of the 95% interval.
      - name: upper_bound
        data_type: double
        description: High end of the 95% interval.
