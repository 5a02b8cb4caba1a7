models:
  - name: technical_terms
    description: The rows of `tariff_terms`, before the base rates are solved.
    config:
      meta:
        other_columns: As in `tariff_terms`.
    columns:
      - name: coverage
        description: The coverage.
      - name: technical_base
        description: The pure premium at the base levels of `selected_rates`.
      - name: is_edited
        description: Whether any edit applies.
