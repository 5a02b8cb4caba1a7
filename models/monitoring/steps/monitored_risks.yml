models:
  - name: monitored_risks
    description: Each later risk and year, with its claims and what the tariff expected.
    columns:
      - name: contract_id
        description: The contract.
      - name: coverage
        description: The coverage.
      - name: year
        description: Calendar year.
      - name: profile_id
        description: The profile.
      - name: has_history
        description: Whether the tariff has the contract's experience.
      - name: exposure
        description: Vehicle-years.
      - name: earned_premium
        description: Premium earned.
      - name: claim_count
        description: Claims reported.
      - name: capped_cost
        description: Their capped cost.
      - name: excess_cost
        description: Their cost above the cap.
      - name: count_share
        description: The share of its claims that should be reported by now.
      - name: cost_share
        description: The same for cost.
      - name: prior_expected_count
        description: The expected count, from the factors alone.
      - name: expected_count
        description: Claims that should be reported by now.
      - name: expected_ultimate_count
        description: Claims expected in the end.
      - name: expected_cost
        description: Capped cost that should be reported by now.
      - name: expected_ultimate_cost
        description: Capped cost expected in the end.
      - name: cost_of_count
        description: The capped cost expected of the claims that were reported.
      - name: second_count
        description: The second tariff's expected count.
      - name: second_cost
        description: The second tariff's expected cost.
      - name: unseasoned_count
        description: The claims expected in the end, if its days were average days.
      - name: unseasoned_cost
        description: The same, in capped cost.
      - name: selected_cost
        description: The expected cost at the selected rates.
