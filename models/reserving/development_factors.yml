models:
  - name: development_factors
    description: Chain Ladder factors from each age to the next. The last age holds the tail.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: development_factors_key
          arguments: {columns: [triangle, age]}
          config: {tags: [thorough]}
    columns:
      - name: triangle
        data_type: string
        description: "Its name: `<coverage>/<measure>` when built from claims."
      - name: age
        data_type: bigint
        description: Age that the factor starts from, in months.
      - name: factor
        data_type: double
        description: The factor used.
      - name: to_ultimate
        data_type: double
        description: Product of this factor and all later ones.
      - name: is_tail
        data_type: boolean
        description: Whether the factor is the tail.
      - name: average_factor
        data_type: double
        description: The average of link ratios, before any pick by hand.
      - name: link_ratios
        data_type: bigint
        description: Link ratios in the average.
      - name: sigma
        data_type: double
        description: Mack's sigma.
      - name: standard_error
        data_type: double
        description: Of the factor.
      - name: r_squared
        data_type: double
        description: Of the next age on this one, through the origin.
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: note_code
        data_type: string
        description: The code of the note.
