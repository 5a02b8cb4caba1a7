models:
  - name: monitoring_drift
    description: How far the mix of each factor has moved from the tariff's own experience.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: monitoring_drift_key
          arguments: {columns: [coverage, factor]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: factor
        data_type: string
        description: The rating factor.
      - name: stability_index
        data_type: double
        description: The population stability index. Under 0.1 is usually read as stable, and over 0.25 as a large shift. Many thin levels raise it by chance.
      - name: moved_share
        data_type: double
        description: The share of exposure that would have to change level to restore the old mix.
      - name: most_grown_level
        data_type: string
        description: The level whose share rose most.
      - name: frequency_effect
        data_type: double
        description: The change in the factor's average frequency relativity.
      - name: new_levels
        data_type: bigint
        description: Levels that the tariff does not know.
      - name: new_level_exposure
        data_type: double
        description: Their vehicle-years.
