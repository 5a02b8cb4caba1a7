models:
  - name: count_law_results
    description: All results on count laws. `kind` says which published table a row goes to.
    columns:
      - name: coverage
        description: The coverage.
      - name: kind
        description: What the row is.
      - name: law
        description: "`poisson`, `negative_binomial`, `poisson_inverse_gaussian` or `hofmann`."
      - name: method
        description: "`chain_ladder`, `bornhuetter_ferguson`, `benktander`, `cape_cod`, `bootstrap` or `calibrated`."
      - name: parameter
        description: "`mean`, `shape`, `rate`, `p`, `a` or `b`."
      - name: note
        description: Why a value is NULL, flagged or replaced.
      - name: value
        description: Its value.
      - name: p
        description: The mean frequency.
      - name: a
        description: "Hofmann's a: 1 for the negative binomial, 0.5 for the Poisson-inverse Gaussian."
      - name: b
        description: "Hofmann's b: the variance of the risk over its mean."
      - name: heterogeneity
        description: Coefficient of variation of the risk, √(b/p).
      - name: log_likelihood
        description: At the fitted parameters.
      - name: chi_square
        description: The χ² statistic.
      - name: p_value
        description: Chance of so large a statistic if there were no effect.
      - name: observed
        description: As observed.
      - name: fitted
        description: Contract-years that the law expects.
      - name: degrees_of_freedom
        description: Of the χ² test.
      - name: claims
        description: Number of claims.
      - name: converged
        description: Whether the fit converged.
      - name: or_more
        description: Whether the row also stands for more claims.
