models:
  - name: contract_folds
    description: The cross-validation fold of each contract.
    columns:
      - name: contract_id
        description: The contract.
      - name: coverage
        description: The coverage.
      - name: fold
        description: Counted from 0.
