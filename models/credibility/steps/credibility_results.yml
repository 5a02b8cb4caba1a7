models:
  - name: credibility_results
    description: All credibility estimates. `kind` says which table a row goes to.
    columns:
      - name: coverage
        description: The coverage.
      - name: kind
        description: What the row is.
      - name: method
        description: "`chain_ladder`, `bornhuetter_ferguson`, `benktander`, `cape_cod`, `bootstrap` or `calibrated`."
      - name: estimator
        description: "`buhlmann_gisler`, `ohlsson` or `iterative`."
      - name: class
        description: Class of similar contracts.
      - name: formula
        description: "`logarithm` (of exposure), `square_root` (of exposure) or the older `square_root_rule` (of vehicles)."
      - name: note
        description: Why a value is NULL, flagged or replaced.
      - name: reason
        description: Why the row is not used.
      - name: collective
        description: The credibility-weighted mean of all contracts.
      - name: within_variance
        description: Variance from year to year within a contract, per unit of weight.
      - name: between_variance
        description: Variance between contracts.
      - name: between_classes
        description: Variance between Jewell's classes.
      - name: k
        description: Weight at which z is one half. NULL when every z is 0.
      - name: discount
        description: What a year's experience is multiplied by for each year of age.
      - name: power
        description: A contract's k grows as its prior frequency to this power.
      - name: pivot_frequency
        description: The prior frequency at which a contract's k is this k.
      - name: weight
        description: Years, exposure, expected claims or cost, as the method weighs experience.
      - name: observed
        description: As observed.
      - name: z
        description: "Credibility: the weight of own experience, 0 to 1."
      - name: premium
        description: Premium.
      - name: intercept
        description: z where the formula's variable is 0.
      - name: slope
        description: Growth of z with the formula's variable.
      - name: r_squared
        description: Share of variance explained.
      - name: deviance
        description: "Deviance: lower is better."
      - name: score
        description: "Deviance plus a charge for each parameter: the lowest is selected."
      - name: parameters
        description: Parameters estimated. A shrunk one counts for a fraction.
      - name: forecasts
        description: Contract-years forecast.
      - name: year
        description: Calendar year.
      - name: converged
        description: Whether the fit converged.
      - name: selected
        description: Whether the tariff uses it.
