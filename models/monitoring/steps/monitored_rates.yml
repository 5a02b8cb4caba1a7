models:
  - name: monitored_rates
    description: Each tariff's rates for a profile, at the prices of its own valuation year.
    columns:
      - name: tariff
        description: "`monitored_tariff` or `second_tariff`."
      - name: profile_id
        description: The profile.
      - name: frequency
        description: Claims per vehicle-year.
      - name: capped_premium
        description: Capped cost per vehicle-year.
      - name: selection
        description: The selected price over the technical one, before experience.
