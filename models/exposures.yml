exposures:
  - name: committee_report
    label: Pricing report
    type: dashboard
    description: The HTML file that `ratehouse report` writes.
    owner: {name: Ratehouse}
    depends_on:
      - ref('book_summary')
      - ref('tariff_summary')
      - ref('build_notes')
      - ref('one_way_tables')
      - ref('reserve_totals')
      - ref('relativities')
      - ref('rate_tables')
      - ref('credibility_coefficients')
      - ref('bonus_malus_levels')
      - ref('tariff_impact')
  - name: quoting_workbook
    label: Quoting workbook
    type: application
    description: The workbook that `ratehouse export` writes, and the `quote` macro that it agrees with.
    owner: {name: Ratehouse}
    depends_on:
      - ref('tariff_terms')
      - ref('tariff_cells')
      - ref('relativities')
      - ref('rate_tables')
      - ref('credibility_parameters')
  - name: business_intelligence
    label: BI tools
    type: dashboard
    description: The additive tables that BI tools roll up.
    owner: {name: Ratehouse}
    depends_on:
      - ref('contract_cells')
      - ref('contract_years')
      - ref('contracts')
      - ref('tariff_cells')
      - ref('tariff_contracts')
