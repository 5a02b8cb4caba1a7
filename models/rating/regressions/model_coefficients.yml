models:
  - name: model_coefficients
    description: Coefficients of every regression. Intervals and p-values allow for differences between contracts.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: model_coefficients_key
          arguments: {columns: [coverage, target, model, part, factor, level]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: target
        data_type: string
        description: "`frequency` or `severity`."
      - name: model
        data_type: string
        description: The regression model.
      - name: part
        data_type: string
        description: "`mean`, or `zero`: the log odds of a sure zero when inflated, and of any claim in a hurdle. The selected severity model also has its kinds of claim, such as `nil` and `large`."
      - name: factor
        data_type: string
        description: "`intercept`, a factor, or two joined by a colon."
      - name: level
        data_type: string
        description: A level of the factor.
      - name: coefficient
        data_type: double
        description: On the log scale, or in log odds in a zero part.
      - name: standard_error
        data_type: double
        description: The model's own. NULL for a base or flagged level.
      - name: relativity
        data_type: double
        description: The exponential of the coefficient.
      - name: lower_bound
        data_type: double
        description: Low end of the 95% interval.
      - name: upper_bound
        data_type: double
        description: High end of the 95% interval.
      - name: p_value
        data_type: double
        description: Chance of so large a statistic if there were no effect.
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: note_code
        data_type: string
        description: The code of the note.
