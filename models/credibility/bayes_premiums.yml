models:
  - name: bayes_premiums
    description: Each contract's Bayes premium under four conjugate models, with priors fitted by moments.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: bayes_premiums_key
          arguments: {columns: [contract_id, coverage, model]}
          config: {tags: [thorough]}
    columns:
      - name: contract_id
        data_type: string
        description: The contract.
      - name: coverage
        data_type: string
        description: The coverage.
      - name: model
        data_type: string
        description: "`poisson_gamma` (frequency), `binomial_beta` (chance of a year with a claim), `gamma_gamma` (cost of a claim) or `normal_normal` (cost per vehicle-year)."
      - name: weight
        data_type: double
        description: Years, exposure, expected claims or cost, as the method weighs experience.
      - name: observed_mean
        data_type: double
        description: As observed, per unit of weight.
      - name: prior_mean
        data_type: double
        description: The mean before any experience.
      - name: estimate
        data_type: double
        description: The posterior mean.
