unit_tests:
  - name: claims_are_rejected_for_no_liability_and_as_duplicates
    model: checked_claims
    # They assume the default settings, so a project that installs Ratehouse does not run them.
    config: &in_a_clone
      enabled: "{{ (project_name == 'ratehouse') | as_bool }}"
    given:
      - input: ref('ratehouse', 'claim_conventions')
        rows:
          - {has_histories: false, has_snapshots: false}
      - input: ref('ratehouse', 'input_claims')
        rows:
          - {row_number: 1, claim_id: "7", contract_id: A, coverage: damage, occurrence_year: 2023, amount: 100, liability: 1}
          - {row_number: 2, claim_id: "7", contract_id: A, coverage: damage, occurrence_year: 2023, amount: 100, liability: 1}
          - {row_number: 3, claim_id: "7", contract_id: B, coverage: damage, occurrence_year: 2023, amount: 100, liability: 0}
          - {row_number: 4, claim_id: "8", contract_id: B, coverage: damage, occurrence_year: 2023, amount: 100}
          - {row_number: 5, claim_id: "9", contract_id: B, coverage: glass, occurrence_year: 2023, amount: 100}
    expect:
      rows:
        - {row_number: 1, reason: null}
        - {row_number: 2, reason: '{"code":"duplicate_claim","column":"claim_id","value":1}'}
        - {row_number: 3, reason: null}
        - {row_number: 4, reason: '{"code": "no_liability", "column": "liability"}'}
        - {row_number: 5, reason: null}
