models:
  - name: checked_profiles
    description: The sums of `checked_risks`, for each cell, year and set of unrated values.
    config:
      meta:
        other_columns: The value of the nth unrated column.
    columns:
      - name: coverage
        description: The coverage.
      - name: year
        description: Calendar year.
      - name: exposure
        description: Motor vehicle-years.
      - name: claim_count
        description: Claims reported that count in frequency.
      - name: ultimate_count
        description: With those not yet reported.
      - name: expected_count
        description: The claims that the tariff expects to be reported.
      - name: actual_cost
        description: Ultimate as-if cost.
      - name: expected_cost
        description: What the tariff expects of it.
      - name: cost_of_count
        description: What the tariff expects the actual claims to cost.
      - name: residual_squares
        description: The squared gaps between those two costs, by risk.
      - name: claim_squares
        description: The squares of each actual claim's expected cost.
      - name: expected_squares
        description: The same, for the expected claims.
      - name: shared_count
        description: Expected claims, times those of the whole contract. The contract's hidden risk adds that much variance for each unit of its own.
      - name: yearly_shared_count
        description: The same, within one year.
      - name: shared_cost
        description: The same as `shared_count`, in cost.
      - name: cell_id
        description: A combination of levels.
