models:
  - name: rated_claims
    description: Claims in the rating, with the cell that bears their cost.
    columns:
      - name: contract_id
        description: The contract.
      - name: coverage
        description: The coverage.
      - name: year
        description: Calendar year.
      - name: cell_id
        description: A combination of levels.
      - name: claims
        description: Number of claims.
      - name: counts_here
        description: Whether the claim also counts in this coverage's frequency.
      - name: as_if_cost
        description: Net cost at the prices of the valuation year.
      - name: capped_cost
        description: As-if cost, each claim up to the coverage's threshold.
      - name: fit_cell_id
        description: "A combination of pieces: the part of a cell that lies in one combination of bands."
