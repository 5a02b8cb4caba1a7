models:
  - name: bonus_malus_transitions
    description: Each scale's moves. For France, those of a driver with no clean year to their credit.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: bonus_malus_transitions_key
          arguments: {columns: [coverage, scale, level, claims]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: scale
        data_type: string
        description: The bonus-malus scale.
      - name: level
        data_type: bigint
        description: "1 is the best."
      - name: claims
        data_type: bigint
        description: Number of claims.
      - name: or_more
        data_type: boolean
        description: Whether the row also stands for more claims.
      - name: next_level
        data_type: bigint
        description: The level for the year after.
      - name: probability
        data_type: double
        description: Of the move, at the book's frequency.
