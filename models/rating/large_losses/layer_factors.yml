models:
  - name: layer_factors
    description: What a deductible or a limit multiplies the tariff by.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: layer_factors_key
          arguments: {columns: [coverage, layer, amount]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: layer
        data_type: string
        description: "`deductible` or `limit`."
      - name: amount
        data_type: double
        description: Of the deductible or limit.
      - name: frequency_factor
        data_type: double
        description: Multiplies frequency.
      - name: severity_factor
        data_type: double
        description: Multiplies severity.
      - name: premium_factor
        data_type: double
        description: Multiplies the pure premium.
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: note_code
        data_type: string
        description: The code of the note.
