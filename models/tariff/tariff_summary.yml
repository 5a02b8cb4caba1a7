models:
  - name: tariff_summary
    description: "The renewing book under the new tariff: premiums, ratios, the rate change and the ruin reserve."
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: tariff_summary_key
          arguments: {columns: [coverage]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: tariff_year
        data_type: bigint
        description: The year that prices are for.
      - name: contracts
        data_type: bigint
        description: Number of contracts.
      - name: vehicles
        data_type: double
        description: Motor vehicles.
      - name: expected_count
        data_type: double
        description: Claims that the tariff expects.
      - name: pure_premium
        data_type: double
        description: Expected cost in the tariff year, after experience rating.
      - name: commercial_premium
        data_type: double
        description: With loadings, surcharge and minimum, before fee and tax.
      - name: total_premium
        data_type: double
        description: Commercial premium, fee and tax.
      - name: current_premium
        data_type: double
        description: Annual premium today.
      - name: average_pure_premium
        data_type: double
        description: Per vehicle-year. Rows of grouped data are weighted by their exposure.
      - name: average_commercial_premium
        data_type: double
        description: Per vehicle-year. Rows of grouped data are weighted by their exposure.
      - name: rate_change
        data_type: double
        description: New commercial premium over current premium, less 1.
      - name: current_loss_ratio
        data_type: double
        description: Expected next year at current premiums.
      - name: current_combined_ratio
        data_type: double
        description: Expected next year at current premiums.
      - name: expected_loss_ratio
        data_type: double
        description: Expected at the new commercial premiums.
      - name: expected_combined_ratio
        data_type: double
        description: Expected at the new commercial premiums.
      - name: loss_standard_deviation
        data_type: double
        description: Of the annual loss.
      - name: normal_ruin_reserve
        data_type: double
        description: The ruin reserve, from a normal law.
      - name: ruin_reserve
        data_type: double
        description: What the annual loss exceeds its mean by, with probability `ruin_probability`.
      - name: base_rate_factor
        data_type: double
        description: What commercial premiums are multiplied by to meet `target_change`. It is 1 without a target.
      - name: renewal_premium
        data_type: double
        description: The contracts' renewal premiums.
      - name: renewal_change
        data_type: double
        description: Renewal over current premiums, less 1.
      - name: capped_contracts
        data_type: bigint
        description: Contracts held at `max_increase`.
      - name: floored_contracts
        data_type: bigint
        description: Contracts held at `max_decrease`.
      - name: selected_premium
        data_type: double
        description: The pure premium after the edits and the target.
      - name: technical_change
        data_type: double
        description: The rate change that there would be without edits or targets.
