models:
  - name: relativities
    description: What each level multiplies the base rate by. `rate_tables` also has the pairs.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: relativities_key
          arguments: {columns: [coverage, target, factor, level]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: target
        data_type: string
        description: "`frequency` or `severity`."
      - name: factor
        data_type: string
        description: The rating factor.
      - name: level
        data_type: string
        description: A level of the factor.
      - name: relativity
        data_type: double
        description: In the tariff, after any override.
      - name: fitted_relativity
        data_type: double
        description: Before any override. For a control, its effect in the fit.
      - name: lower_bound
        data_type: double
        description: Low end of the 95% interval.
      - name: upper_bound
        data_type: double
        description: High end of the 95% interval.
      - name: exposure
        data_type: double
        description: Motor vehicle-years.
      - name: claim_count
        data_type: bigint
        description: Claims reported that count in frequency.
      - name: band_start
        data_type: double
        description: Where the level's step or band starts.
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: excess_relativity
        data_type: double
        description: The part of a severity relativity that comes from cost above the large-loss threshold. Divide by it for the capped cost. It is 1 on any other row.
      - name: note_code
        data_type: string
        description: The code of the note.
      - name: rate_level
        data_type: string
        description: The level of the row of `rate_tables` that holds this one. Neighbouring steps share a row where the data cannot tell them apart.
