models:
  - name: claim_driven_factors
    description: In a coverage with experience rating, the factors that move to a dearer level after a claim.
    columns:
      - name: coverage
        description: The coverage.
      - name: factor
        description: The rating factor.
