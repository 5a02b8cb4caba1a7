models:
  - name: contract_moments
    description: Sums by contract for each way to weigh its years.
    columns:
      - name: equal_periods
        description: Years of positive weight, on the basis `equal` of the macro `experience_bases`.
      - name: equal_weight
        description: Sum of w, on the basis `equal` of the macro `experience_bases`.
      - name: equal_total
        description: Sum of w X, on the basis `equal` of the macro `experience_bases`.
      - name: equal_squares
        description: Sum of w X², on the basis `equal` of the macro `experience_bases`.
      - name: frequency_periods
        description: Years of positive weight, on the basis `frequency` of the macro `experience_bases`.
      - name: frequency_weight
        description: Sum of w, on the basis `frequency` of the macro `experience_bases`.
      - name: frequency_total
        description: Sum of w X, on the basis `frequency` of the macro `experience_bases`.
      - name: frequency_squares
        description: Sum of w X², on the basis `frequency` of the macro `experience_bases`.
      - name: relative_periods
        description: Years of positive weight, on the basis `relative` of the macro `experience_bases`.
      - name: relative_weight
        description: Sum of w, on the basis `relative` of the macro `experience_bases`.
      - name: relative_total
        description: Sum of w X, on the basis `relative` of the macro `experience_bases`.
      - name: relative_squares
        description: Sum of w X², on the basis `relative` of the macro `experience_bases`.
      - name: severity_periods
        description: Years of positive weight, on the basis `severity` of the macro `experience_bases`.
      - name: severity_weight
        description: Sum of w, on the basis `severity` of the macro `experience_bases`.
      - name: severity_total
        description: Sum of w X, on the basis `severity` of the macro `experience_bases`.
      - name: severity_squares
        description: Sum of w X², on the basis `severity` of the macro `experience_bases`.
      - name: any_claim_periods
        description: Years of positive weight, on the basis `any_claim` of the macro `experience_bases`.
      - name: any_claim_weight
        description: Sum of w, on the basis `any_claim` of the macro `experience_bases`.
      - name: any_claim_total
        description: Sum of w X, on the basis `any_claim` of the macro `experience_bases`.
      - name: any_claim_squares
        description: Sum of w X², on the basis `any_claim` of the macro `experience_bases`.
      - name: average_cost_periods
        description: Years of positive weight, on the basis `average_cost` of the macro `experience_bases`.
      - name: average_cost_weight
        description: Sum of w, on the basis `average_cost` of the macro `experience_bases`.
      - name: average_cost_total
        description: Sum of w X, on the basis `average_cost` of the macro `experience_bases`.
      - name: average_cost_squares
        description: Sum of w X², on the basis `average_cost` of the macro `experience_bases`.
      - name: annual_cost_periods
        description: Years of positive weight, on the basis `annual_cost` of the macro `experience_bases`.
      - name: annual_cost_weight
        description: Sum of w, on the basis `annual_cost` of the macro `experience_bases`.
      - name: annual_cost_total
        description: Sum of w X, on the basis `annual_cost` of the macro `experience_bases`.
      - name: annual_cost_squares
        description: Sum of w X², on the basis `annual_cost` of the macro `experience_bases`.
      - name: contract_id
        description: The contract.
      - name: coverage
        description: The coverage.
      - name: class
        description: Class of similar contracts.
