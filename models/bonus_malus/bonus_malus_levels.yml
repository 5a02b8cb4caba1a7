models:
  - name: bonus_malus_levels
    description: Each level of each scale in the long run, with the relativities that would balance it. `designed` is the best scale found for this book.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: bonus_malus_levels_key
          arguments: {columns: [coverage, scale, level]}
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
      - name: relativity
        data_type: double
        description: The scale's own.
      - name: is_entry
        data_type: boolean
        description: Whether newcomers start here.
      - name: stationary_share
        data_type: double
        description: Share of the book at the level, in the long run.
      - name: norberg_relativity
        data_type: double
        description: Mean hidden risk at the level, given the tariff's classes.
      - name: gilde_sundt_relativity
        data_type: double
        description: The best relativity that is linear in the level.
      - name: plain_share
        data_type: double
        description: Long-run share, without the tariff's classes.
      - name: plain_norberg_relativity
        data_type: double
        description: Norberg's relativity, without the tariff's classes.
      - name: poisson_share
        data_type: double
        description: Long-run share, if every driver had the average frequency.
      - name: retention
        data_type: double
        description: "Bonus hunger: the loss under which a driver gains by paying it."
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: note_code
        data_type: string
        description: The code of the note.
