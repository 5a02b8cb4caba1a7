models:
  - name: term_openings
    description: The days on which terms begin. It is empty unless a factor is an age.
    columns:
      - name: contract_id
        description: The contract.
      - name: coverage
        description: The coverage.
      - name: opening
        description: The first day of a term.
      - name: next_opening
        description: That of the next term.
      - name: months
        description: The months between renewals, and at most 12.
