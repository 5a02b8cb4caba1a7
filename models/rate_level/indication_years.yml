models:
  - name: indication_years
    description: The exhibit behind the rate indication. Each column follows from those before it.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: indication_years_key
          arguments: {columns: [coverage, year]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: year
        data_type: bigint
        description: Calendar year.
      - name: exposure
        data_type: double
        description: Vehicle-years whose premium is known.
      - name: earned_premium
        data_type: double
        description: As it was earned.
      - name: on_level_factor
        data_type: double
        description: From `on_level_factors`.
      - name: on_level_premium
        data_type: double
        description: Earned premium × on-level factor.
      - name: trend_years
        data_type: double
        description: From the middle of the year to the average accident date under the new rates.
      - name: premium_trend_factor
        data_type: double
        description: "`premium_trend` over those years."
      - name: projected_premium
        data_type: double
        description: On-level premium × premium trend factor.
      - name: claim_count
        data_type: bigint
        description: Claims reported.
      - name: ultimate_count
        data_type: double
        description: With the claims not yet reported.
      - name: reported_cost
        data_type: double
        description: Cost as reported, in the money of its year.
      - name: capped_cost
        data_type: double
        description: The same, with each claim capped at its threshold.
      - name: development_factor
        data_type: double
        description: From reported to ultimate.
      - name: developed_cost
        data_type: double
        description: Capped cost × development factor.
      - name: loss_trend_factor
        data_type: double
        description: The growth of the cost per vehicle over the trend years.
      - name: excess_load
        data_type: double
        description: The tariff's load for the cost above the cap.
      - name: claims_handling_load
        data_type: double
        description: 1 + `claims_handling`.
      - name: projected_cost
        data_type: double
        description: Developed cost × loss trend factor × the two loads.
      - name: loss_ratio
        data_type: double
        description: Projected cost over projected premium.
      - name: weight
        data_type: double
        description: The year's weight. Those of a coverage add up to 1.
      - name: exposure_without_premium
        data_type: double
        description: Vehicle-years that are left out, with their claims, because their premium is not known.
      - name: season_factor
        data_type: double
        description: The part of `loss_trend_factor` that takes the year's days to those of a whole year. It is 1 without seasons.
