models:
  - name: bonus_malus_coefficients
    description: The optimal bonus-malus of each count law, by years and claims.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: bonus_malus_coefficients_key
          arguments: {columns: [coverage, law, method, years, claims]}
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
      - name: years
        data_type: bigint
        description: Years observed.
      - name: claims
        data_type: bigint
        description: Number of claims.
      - name: coefficient
        data_type: double
        description: Expected frequency after that history, over the average.
      - name: probability
        data_type: double
        description: Of that many claims in that many years.
      - name: variation
        data_type: double
        description: Coefficient of variation of the risk, after that history.
      - name: coefficient_above
        data_type: double
        description: The coefficient after more than that many claims.
      - name: probability_above
        data_type: double
        description: Of more than that many claims.
      - name: commercial_coefficient
        data_type: double
        description: The coefficient on the commercial premium, whose fixed costs stay.
