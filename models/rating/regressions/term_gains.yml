models:
  - name: term_gains
    description: The smooth model's terms, ranked by what they gain on contracts that the fit did not see.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: term_gains_key
          arguments: {columns: [coverage, target, term]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: target
        data_type: string
        description: "`frequency` or `severity`."
      - name: term
        data_type: string
        description: A factor, or several joined by colons.
      - name: rank
        data_type: bigint
        description: 1 gains most. Flat terms come last.
      - name: kind
        data_type: string
        description: "`curve`, `category`, `place`, `pair` or `triple`."
      - name: factor
        data_type: string
        description: The rating factor.
      - name: second_factor
        data_type: string
        description: A pair's other factor.
      - name: gain
        data_type: double
        description: How much the deviance out of fold rises without the term, over all folds, once the others have made up for it.
      - name: gain_error
        data_type: double
        description: Its standard error, from the spread between folds.
      - name: degrees_of_freedom
        data_type: double
        description: Effective number of parameters, after shrinkage.
      - name: spread
        data_type: double
        description: Standard deviation of its log relativities over the exposure. 0 is flat.
      - name: in_tariff
        data_type: boolean
        description: False for a control, and where another model was chosen.
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: note_code
        data_type: string
        description: The code of the note.
      - name: third_factor
        data_type: string
        description: A triple's last factor. Only `tariff_detail` 5 has triples.
