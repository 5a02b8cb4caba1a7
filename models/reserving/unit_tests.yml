unit_tests:
  - name: a_fiscal_origin_shares_its_reserve_between_calendar_years
    model: year_development
    # They assume the default settings, so a project that installs Ratehouse does not run them.
    config: &in_a_clone
      enabled: "{{ (project_name == 'ratehouse') | as_bool }}"
    given:
      - input: ref('ratehouse', 'claim_events')
        rows:
          - {triangle: t, measure: reported_count, origin_month: 24282, occurrence_month: 24283, amount: 30}
          - {triangle: t, measure: reported_count, origin_month: 24282, occurrence_month: 24289, amount: 10}
          - {triangle: t, measure: reported_count, origin_month: 24294, occurrence_month: 24295, amount: 10}
      - input: ref('ratehouse', 'triangles')
        rows:
          - {triangle: t, coverage: all, measure: reported_count}
      - input: ref('ratehouse', 'selected_ultimates')
        rows:
          - {triangle: t, origin: 2023-07-01, reserve: 10}
          - {triangle: t, origin: 2024-07-01, reserve: 7.5}
      - input: ref('ratehouse', 'coverage_years')
        rows:
          - {coverage: all, year: 2023}
          - {coverage: all, year: 2024}
      - input: ref('ratehouse', 'index_factors')
        rows: []
    expect:
      rows:
        - {year: 2023, count_factor: 1.25, cost_factor: 1}
        - {year: 2024, count_factor: 1.5, cost_factor: 1}
