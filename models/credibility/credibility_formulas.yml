models:
  - name: credibility_formulas
    description: Rules of thumb for Bühlmann-Straub's z.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: credibility_formulas_key
          arguments: {columns: [coverage, formula]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: formula
        data_type: string
        description: "`logarithm` (of exposure), `square_root` (of exposure) or the older `square_root_rule` (of vehicles)."
      - name: intercept
        data_type: double
        description: z where the formula's variable is 0.
      - name: slope
        data_type: double
        description: Growth of z with the formula's variable.
      - name: r_squared
        data_type: double
        description: Share of the variance of z that the rule explains.
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: note_code
        data_type: string
        description: The code of the note.
