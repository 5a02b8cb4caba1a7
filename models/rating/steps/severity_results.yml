models:
  - name: severity_results
    description: All results of the severity models. `kind` says which table a row goes to.
    columns:
      - name: coverage
        description: The coverage.
      - name: kind
        description: What the row is.
      - name: model
        description: The regression model.
      - name: part
        description: "`mean`, or `zero`: the log odds of a sure zero when inflated, and of any claim in a hurdle."
      - name: factor
        description: The rating factor.
      - name: level
        description: A level of the factor.
      - name: scheme
        description: "`folds`, split by contract, or `last_year`, forecast from those before."
      - name: note
        description: Why a value is NULL, flagged or replaced.
      - name: reason
        description: Why the row is not used.
      - name: cell_id
        description: A combination of levels.
      - name: year
        description: Calendar year.
      - name: step
        description: Position in the sequence.
      - name: converged
        description: Whether the fit converged.
      - name: selected
        description: Whether the tariff uses it.
      - name: coefficient
        description: What experience multiplies the prior by, after the floor, the cap and rebalancing.
      - name: standard_error
        description: The standard error.
      - name: p_value
        description: Chance of so large a statistic if there were no effect.
      - name: lower_bound
        description: Low end of the 95% interval.
      - name: upper_bound
        description: High end of the 95% interval.
      - name: log_likelihood
        description: At the fitted parameters.
      - name: parameters
        description: Parameters estimated. A shrunk one counts for a fraction.
      - name: aic
        description: "Akaike's criterion: lower is better."
      - name: bic
        description: "Schwarz's criterion: lower is better."
      - name: deviance
        description: "Deviance: lower is better."
      - name: shape
        description: A shape parameter.
      - name: deviance_error
        description: Its standard error, from the spread between folds.
      - name: mean_squared_error
        description: Per risk-year or claim.
      - name: total_gap
        description: Forecast total over actual, less 1.
      - name: total_gap_lower
        description: Low end of its 95% interval.
      - name: total_gap_upper
        description: High end of its 95% interval.
      - name: gini
        description: "How well forecasts rank risks: 0 is no better than chance."
      - name: volume
        description: Exposure, or claims for severity.
      - name: actual
        description: Observed on the data held out.
      - name: expected
        description: Expected by the model.
      - name: rate
        description: A cell's adjustment or frequency, or the yearly trend, by kind.
