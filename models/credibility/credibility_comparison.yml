models:
  - name: credibility_comparison
    description: How well each method forecasts a year from those before it, and the one that the tariff uses.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: credibility_comparison_key
          arguments: {columns: [coverage, method]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: method
        data_type: string
        description: "`none` is the GLM alone."
      - name: forecasts
        data_type: bigint
        description: Contract-years forecast.
      - name: deviance
        data_type: double
        description: Poisson deviance of the forecasts.
      - name: gain_over_prior
        data_type: double
        description: Share of the GLM's deviance that the method removes.
      - name: parameters
        data_type: bigint
        description: Parameters estimated. A shrunk one counts for a fraction.
      - name: score
        data_type: double
        description: "Deviance plus a charge for each parameter: the lowest is selected."
      - name: selected
        data_type: boolean
        description: Whether the tariff uses it.
      - name: reason
        data_type: string
        description: Why this method was selected.
