exposures:
  - name: committee_report
    label: Pricing report
    type: dashboard
    description: The HTML file that `ratehouse report` writes.
    owner: {name: Ratehouse}
    depends_on:
      - ref('ratehouse', 'book_summary')
      - ref('ratehouse', 'tariff_summary')
      - ref('ratehouse', 'build_notes')
      - ref('ratehouse', 'one_way_tables')
      - ref('ratehouse', 'reserve_totals')
      - ref('ratehouse', 'relativities')
      - ref('ratehouse', 'rate_tables')
      - ref('ratehouse', 'credibility_coefficients')
      - ref('ratehouse', 'bonus_malus_levels')
      - ref('ratehouse', 'tariff_impact')
      - ref('ratehouse', 'rate_indications')
      - ref('ratehouse', 'indication_bridge')
      - ref('ratehouse', 'rate_trends')
  - name: quoting_workbook
    label: Quoting workbook
    type: application
    description: The workbook that `ratehouse export` writes, and the `quote` macro that it agrees with.
    owner: {name: Ratehouse}
    depends_on:
      - ref('ratehouse', 'tariff_terms')
      - ref('ratehouse', 'tariff_cells')
      - ref('ratehouse', 'relativities')
      - ref('ratehouse', 'rate_tables')
      - ref('ratehouse', 'credibility_parameters')
      - ref('ratehouse', 'indication_years')
  - name: business_intelligence
    label: BI tools
    type: dashboard
    description: The additive tables that BI tools roll up.
    owner: {name: Ratehouse}
    depends_on:
      - ref('ratehouse', 'contract_cells')
      - ref('ratehouse', 'contract_years')
      - ref('ratehouse', 'contracts')
      - ref('ratehouse', 'tariff_cells')
      - ref('ratehouse', 'tariff_contracts')
