models:
  - name: reserve_backtests
    description: Chain Ladder without the latest diagonals, against what those diagonals then showed.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: reserve_backtests_key
          arguments: {columns: [triangle, hidden_diagonals, origin]}
          config: {tags: [thorough]}
    columns:
      - name: triangle
        data_type: string
        description: "Its name: `<coverage>/<measure>` when built from claims."
      - name: hidden_diagonals
        data_type: bigint
        description: How many diagonals were hidden.
      - name: origin
        data_type: date
        description: First day of the occurrence period.
      - name: actual
        data_type: double
        description: Movement on the hidden diagonals.
      - name: expected
        data_type: double
        description: Its forecast.
      - name: difference
        data_type: double
        description: Actual less expected.
