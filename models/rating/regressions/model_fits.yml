models:
  - name: model_fits
    description: Each regression's fit, and the one that the tariff uses.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: model_fits_key
          arguments: {columns: [coverage, target, model]}
          config: {tags: [thorough]}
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
      - name: log_likelihood
        data_type: double
        description: At the fitted parameters.
      - name: parameters
        data_type: double
        description: Parameters estimated. A shrunk one counts for a fraction.
      - name: aic
        data_type: double
        description: "Akaike's criterion: lower is better."
      - name: bic
        data_type: double
        description: "Schwarz's criterion: lower is better."
      - name: deviance
        data_type: double
        description: "Deviance: lower is better."
      - name: shape
        data_type: double
        description: Gamma shape of the negative binomial or gamma model. Sigma for the lognormal.
      - name: converged
        data_type: boolean
        description: Whether the fit converged.
      - name: selected
        data_type: boolean
        description: Whether the tariff uses it.
      - name: reason
        data_type: string
        description: Why this model was selected.
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: note_code
        data_type: string
        description: The code of the note.
