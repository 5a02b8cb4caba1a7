models:
  - name: count_law_tests
    description: How well each count law fits, with the law as a member of Hofmann's family.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: count_law_tests_key
          arguments: {columns: [coverage, law, method]}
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
      - name: p
        data_type: double
        description: The mean frequency.
      - name: a
        data_type: double
        description: "Hofmann's a: 1 for the negative binomial, 0.5 for the Poisson-inverse Gaussian."
      - name: b
        data_type: double
        description: "Hofmann's b: the variance of the risk over its mean."
      - name: heterogeneity
        data_type: double
        description: Coefficient of variation of the risk, √(b/p).
      - name: log_likelihood
        data_type: double
        description: At the fitted parameters.
      - name: chi_square
        data_type: double
        description: With tail classes merged to an expected count of 5.
      - name: degrees_of_freedom
        data_type: bigint
        description: Of the χ² test.
      - name: p_value
        data_type: double
        description: Under 0.05, the law does not fit. NULL with too few classes.
      - name: converged
        data_type: boolean
        description: Whether the fit converged.
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: note_code
        data_type: string
        description: The code of the note.
