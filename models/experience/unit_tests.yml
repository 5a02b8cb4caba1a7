unit_tests:
  - name: the_later_start_holds_an_overlapping_day
    model: overlapping_situations
    # They assume the default settings, so a project that installs Ratehouse does not run them.
    config: &in_a_clone
      enabled: "{{ (project_name == 'ratehouse') | as_bool }}"
    given:
      - input: ref('ratehouse', 'shared_situations')
        rows:
          - {row_number: 1, contract_id: A, vehicle_id: V, coverage: all, year: 2023, is_dated: true, is_covered: true, row_start: 2023-01-01, first_day: 2023-01-01, last_day: 2023-01-31}
          - {row_number: 2, contract_id: A, vehicle_id: V, coverage: all, year: 2023, is_dated: true, is_covered: true, row_start: 2023-01-11, first_day: 2023-01-11, last_day: 2023-01-20}
          - {row_number: 3, contract_id: A, vehicle_id: W, coverage: all, year: 2023, is_dated: true, is_covered: true, row_start: 2023-01-01, first_day: 2023-01-01, last_day: 2023-01-31}
    expect:
      rows:
        - {row_number: 1, days_held: 21, last_day_held: 2023-01-31}
        - {row_number: 2, days_held: 10, last_day_held: 2023-01-20}

  - name: a_situation_splits_by_year_and_stops_at_the_valuation
    model: situation_years
    config: *in_a_clone
    given:
      - input: ref('ratehouse', 'checked_policies')
        rows:
          - {row_number: 1, start_date: 2023-10-20, is_booked_later: false}
          - {row_number: 2, start_date: 2024-07-02, is_booked_later: false}
          - {row_number: 3, start_date: 2023-01-01, is_booked_later: false, reason: rejected}
      - input: ref('ratehouse', 'derived_factors')
        rows: []
      - input: ref('ratehouse', 'factor_rules')
        rows: []
      - input: ref('ratehouse', 'surcharges')
        rows: []
      - input: ref('ratehouse', 'term_openings')
        rows: []
      - input: ref('ratehouse', 'layered_rows')
        rows: []
      - input: ref('ratehouse', 'transaction_situations')
        rows: []
      - input: ref('ratehouse', 'reversed_situations')
        rows: []
      - input: ref('ratehouse', 'book')
        rows:
          - {valuation_date: 2024-07-01, valuation_year: 2024, claims_on_rows: false, claims_name_vehicles: false}
    expect:
      rows:
        - {row_number: 1, year: 2023, last_day: 2023-12-31, year_share: 0.2}
        - {row_number: 1, year: 2024, last_day: 2024-07-01, year_share: 0.5}

  - name: a_claim_is_indexed_and_then_capped
    model: claim_costs
    config: *in_a_clone
    overrides:
      macros: {assumption: "(select 'damage' as coverage, 1000.0 as threshold)"}
    given:
      - input: ref('ratehouse', 'placed_claims')
        rows:
          - {row_number: 1, cost_coverage: damage, year: 2023, claims: 1, net_cost: 900}
          - {row_number: 2, cost_coverage: damage, year: 2023, claims: 1, net_cost: -200}
      - input: ref('ratehouse', 'index_factors')
        rows:
          - {coverage: damage, year: 2023, to_valuation_year: 1.25}
    expect:
      rows:
        - {row_number: 1, as_if_cost: 1125, capped_cost: 1000, excess_cost: 125}
        - {row_number: 2, as_if_cost: -250, capped_cost: -250, excess_cost: 0}

  - name: a_recovery_does_not_hide_a_rejected_claim
    model: reconciliation
    config: *in_a_clone
    given:
      - input: ref('ratehouse', 'received_rows')
        rows:
          - {input: claims, row_number: 1, amount: 200}
          - {input: claims, row_number: 2, amount: 100}
          - {input: claims, row_number: 3, amount: -100}
          - {input: claims, row_number: 4, amount: 400}
      - input: ref('ratehouse', 'row_fates')
        rows:
          - {input: claims, row_number: 2, fate: rejected}
          - {input: claims, row_number: 3, fate: rejected}
          - {input: claims, row_number: 4, fate: excluded}
    expect:
      rows:
        - {measure: rows, received: 4, used: 1, excluded: 1, rejected: 2, rejected_share: 0.5}
        - {measure: amount, received: 600, used: 200, excluded: 400, rejected: 0, rejected_share: 0.25}
