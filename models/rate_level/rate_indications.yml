models:
  - name: rate_indications
    description: How much the rates of each coverage should move. Sums are over the years that have a weight.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: rate_indications_key
          arguments: {columns: [coverage]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: effective_date
        data_type: date
        description: The day that the new rates start.
      - name: term_months
        data_type: bigint
        description: The length of a policy's term.
      - name: average_accident_month
        data_type: date
        description: The month of the average accident under the new rates.
      - name: exposure
        data_type: double
        description: Vehicle-years.
      - name: earned_premium
        data_type: double
        description: As it was earned.
      - name: on_level_premium
        data_type: double
        description: At today's rates, before trend.
      - name: projected_premium
        data_type: double
        description: At today's rates, after trend.
      - name: projected_cost
        data_type: double
        description: Loss ratio × projected premium.
      - name: loss_ratio
        data_type: double
        description: The weighted mean of the years' projected loss ratios, with claims handling.
      - name: fixed_expense_ratio
        data_type: double
        description: Fixed cost × exposure, over projected premium.
      - name: variable_expense_ratio
        data_type: double
        description: Variable cost and commission.
      - name: profit
        data_type: double
        description: The profit provision.
      - name: indicated_change
        data_type: double
        description: (Loss ratio + fixed expense ratio) / (1 − variable expense ratio − profit) − 1.
      - name: current_average_premium
        data_type: double
        description: Projected premium per vehicle-year.
      - name: indicated_average_premium
        data_type: double
        description: The premium per vehicle-year that the pure premium method gives.
      - name: claim_count
        data_type: bigint
        description: Claims reported.
      - name: credibility
        data_type: double
        description: √(claims / `full_credibility_claims`), and at most 1.
      - name: years_since_change
        data_type: double
        description: From the last rate change to the effective date. It is 1 if no change is known.
      - name: complement
        data_type: double
        description: The trend of costs over those years, net of the trend of premiums.
      - name: weighted_change
        data_type: double
        description: Credibility × indicated change + (1 − credibility) × complement.
