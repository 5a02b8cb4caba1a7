models:
  - name: edit_subsidies
    description: Who pays for the edits, and the accuracy that they cost, among the contracts that renew. It is empty without edits or targets.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: edit_subsidies_key
          arguments: {columns: [coverage, cut, factor, level]}
          config: {tags: [thorough]}
    columns:
      - name: coverage
        data_type: string
        description: The coverage.
      - name: cut
        data_type: string
        description: "`overall`, `factor`, or `experience` for bands of the technical coefficient."
      - name: factor
        data_type: string
        description: The factor, or else the cut.
      - name: level
        data_type: string
        description: Its level at renewal, or the band.
      - name: position
        data_type: bigint
        description: The level's place among those of its factor.
      - name: vehicles
        data_type: double
        description: Motor vehicles.
      - name: pure_premium
        data_type: double
        description: The technical price.
      - name: selected_premium
        data_type: double
        description: The selected price, at the level of the target.
      - name: subsidy
        data_type: double
        description: What the level pays less than its technical price, with both tariffs at the same total. A level that pays for others has a negative one.
      - name: subsidy_share
        data_type: double
        description: The subsidy over the technical price.
      - name: accuracy_lost
        data_type: double
        description: The deviance of the selected price from the technical one, as a share of that of one price for all. The levels of a factor add up to the coverage's.
