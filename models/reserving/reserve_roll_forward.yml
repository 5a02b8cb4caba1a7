models:
  - name: reserve_roll_forward
    description: Chain Ladder's ultimates at an earlier valuation, and what has moved them since.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: reserve_roll_forward_key
          arguments: {columns: [triangle, origin]}
          config: {tags: [thorough]}
    columns:
      - name: triangle
        data_type: string
        description: The triangle.
      - name: origin
        data_type: date
        description: First day of the occurrence period.
      - name: earlier_valuation_date
        data_type: date
        description: The date of the earlier diagonal.
      - name: expected
        data_type: double
        description: What the earlier factors expected to be added since. On a paid triangle, the payments. NULL for a new origin.
      - name: actual
        data_type: double
        description: What was added since.
      - name: earlier_ultimate
        data_type: double
        description: The ultimate at the earlier valuation.
      - name: experience
        data_type: double
        description: Its change from actual against expected, at the earlier factors.
      - name: changed_factors
        data_type: double
        description: Its change from the factors.
      - name: new_origins
        data_type: double
        description: The ultimate of the claims that have occurred since.
      - name: ultimate
        data_type: double
        description: "Today's: the earlier ultimate and the three changes."
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: note_code
        data_type: string
        description: The code of the note.
