models:
  - name: link_ratios
    description: Each origin's growth from one age to the next.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: link_ratios_key
          arguments: {columns: [triangle, origin, age]}
          config: {tags: [thorough]}
    columns:
      - name: triangle
        data_type: string
        description: "Its name: `<coverage>/<measure>` when built from claims."
      - name: origin
        data_type: date
        description: First day of the occurrence period.
      - name: age
        data_type: bigint
        description: Months since the origin began.
      - name: next_age
        data_type: bigint
        description: The age that it leads to.
      - name: link_ratio
        data_type: double
        description: The next cell over this one.
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: note_code
        data_type: string
        description: The code of the note.
