models:
  - name: premium_principles
    description: The safety loading that each premium principle gives the renewing book.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: premium_principles_key
          arguments: {columns: [coverage, principle]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: principle
        data_type: string
        description: The premium principle.
      - name: safety
        data_type: double
        description: Safety loading, as a share of the pure premium.
      - name: premium
        data_type: double
        description: Pure premium with that loading.
      - name: selected
        data_type: boolean
        description: Whether the tariff uses it.
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: note_code
        data_type: string
        description: The code of the note.
