models:
  - name: monitored_claims
    description: A row where a claim counts, and one where its cost falls.
    columns:
      - name: contract_id
        description: The contract.
      - name: coverage
        description: The coverage.
      - name: year
        description: Calendar year.
      - name: risk_id
        description: The risk.
      - name: quarter
        description: Of occurrence.
      - name: claim_count
        description: Claims that count in the frequency.
      - name: costed_claims
        description: Claims behind the cost.
      - name: capped_cost
        description: Up to the tariff's threshold, in the money of the claim's year.
      - name: excess_cost
        description: Above it.
