models:
  - name: contract_expectations
    description: Claims and expected claims by contract and year.
    columns:
      - name: contract_id
        description: The contract.
      - name: coverage
        description: The coverage.
      - name: year
        description: Calendar year.
      - name: reported_exposure
        description: Exposure × the share of its claims reported so far.
      - name: claim_count
        description: Claims reported that count in frequency.
      - name: expected_count
        description: Claims that the tariff expects.
      - name: known_expected_count
        description: Claims expected by a tariff fitted up to that year.
      - name: capped_cost
        description: As-if cost, each claim up to the coverage's threshold.
      - name: expected_cost
        description: The contract's claims at the tariff's severity.
