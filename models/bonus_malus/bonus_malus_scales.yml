models:
  - name: bonus_malus_scales
    description: The scales, ranked by how much of this book's hidden risk they price.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: bonus_malus_scales_key
          arguments: {columns: [coverage, scale]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: scale
        data_type: string
        description: The bonus-malus scale.
      - name: rank
        data_type: bigint
        description: "1 is the best."
      - name: explained_variance
        data_type: double
        description: Share of the hidden risk's variance that the scale prices, once rebalanced. Negative if it does harm.
      - name: best_explained_variance
        data_type: double
        description: The same, with Norberg's relativities.
      - name: mean_relativity
        data_type: double
        description: "In the long run: under 1, the scale loses premium."
      - name: rsap
        data_type: double
        description: "Relative stationary average premium: 0 when all are at the best level."
      - name: poisson_rsap
        data_type: double
        description: RSAP, if every driver had the average frequency.
      - name: loimaranta_efficiency
        data_type: double
        description: "Elasticity of the long-run premium to frequency: 1 is ideal."
      - name: frequency
        data_type: double
        description: At which the scale is analysed.
      - name: shape
        data_type: double
        description: One over the variance of the hidden risk.
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: note_code
        data_type: string
        description: The code of the note.
