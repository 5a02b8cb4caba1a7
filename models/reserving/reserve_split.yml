models:
  - name: reserve_split
    description: The ultimate cost of claims at the prices of the day, as paid + RBNS + IBNER + IBNyR.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: reserve_split_key
          arguments: {columns: [coverage, origin]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: origin
        data_type: date
        description: First day of the occurrence period.
      - name: paid
        data_type: double
        description: Paid so far.
      - name: rbns
        data_type: double
        description: Case reserves on known claims.
      - name: ibner
        data_type: double
        description: Expected growth of known claims.
      - name: ibnyr
        data_type: double
        description: Cost of claims not yet reported.
      - name: ultimate
        data_type: double
        description: Expected final value.
      - name: reserve
        data_type: double
        description: Ultimate less paid.
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: note_code
        data_type: string
        description: The code of the note.
