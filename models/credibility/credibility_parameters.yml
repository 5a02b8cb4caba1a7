models:
  - name: credibility_parameters
    description: The structure of each credibility model.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: credibility_parameters_key
          arguments: {columns: [coverage, method]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: method
        data_type: string
        description: "`buhlmann`, `buhlmann_straub`, `buhlmann_straub_relative`, `jewell`, `poisson_gamma`, `poisson_gamma_dynamic` or `severity`."
      - name: collective
        data_type: double
        description: The credibility-weighted mean of all contracts.
      - name: within_variance
        data_type: double
        description: Variance from year to year within a contract, per unit of weight.
      - name: between_variance
        data_type: double
        description: Variance between contracts.
      - name: k
        data_type: double
        description: Weight at which z is one half. NULL when every z is 0.
      - name: between_classes
        data_type: double
        description: Variance between Jewell's classes.
      - name: discount
        data_type: double
        description: What a year's experience is multiplied by for each year of age.
      - name: power
        data_type: double
        description: A contract's k grows as its prior frequency to this power.
      - name: pivot_frequency
        data_type: double
        description: The prior frequency at which a contract's k is this k.
      - name: last_year
        data_type: bigint
        description: The year whose experience counts in full.
      - name: converged
        data_type: boolean
        description: Whether the fit converged.
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: note_code
        data_type: string
        description: The code of the note.
