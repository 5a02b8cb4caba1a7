models:
  - name: premium_changes
    description: Each renewing contract's new commercial premium against its current one.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: premium_changes_key
          arguments: {columns: [contract_id, coverage, basis]}
          config: {tags: [thorough]}
    columns:
      - name: contract_id
        data_type: string
        description: The contract.
      - name: coverage
        data_type: string
        description: The coverage.
      - name: basis
        data_type: string
        description: The policies' own `premium`, or the `current_tariff`.
      - name: current_premium
        data_type: double
        description: Annual premium today.
      - name: new_premium
        data_type: double
        description: The new commercial premium.
      - name: change
        data_type: double
        description: New premium over current, less 1.
      - name: frequency_effect
        data_type: double
        description: The part of the change that comes from the a priori tariff and its loadings.
      - name: credibility_effect
        data_type: double
        description: The part of the change that comes from experience rating.
