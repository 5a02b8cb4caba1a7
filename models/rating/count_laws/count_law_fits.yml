models:
  - name: count_law_fits
    description: Parameters of the count laws, fitted on contract-years without factors.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: count_law_fits_key
          arguments: {columns: [coverage, law, method, parameter]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: law
        data_type: string
        description: "`poisson`, `negative_binomial`, `poisson_inverse_gaussian` or `hofmann`."
      - name: method
        data_type: string
        description: "`moments` or `maximum_likelihood`."
      - name: parameter
        data_type: string
        description: "`mean`, `shape`, `rate`, `p`, `a` or `b`."
      - name: value
        data_type: double
        description: NULL where the note says why.
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: note_code
        data_type: string
        description: The code of the note.
