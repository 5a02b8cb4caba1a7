models:
  - name: premium_steps
    description: Each contract's premium, step by step from the base rate to the total.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: premium_steps_key
          arguments: {columns: [contract_id, coverage, step]}
          config: {tags: [thorough]}
    columns:
      - name: contract_id
        data_type: string
        description: The contract.
      - name: coverage
        data_type: string
        description: The coverage.
      - name: step
        data_type: bigint
        description: Position in the sequence.
      - name: step_name
        data_type: string
        description: What the step does.
      - name: amount
        data_type: double
        description: What the step adds.
      - name: running_total
        data_type: double
        description: The premium after the step.
