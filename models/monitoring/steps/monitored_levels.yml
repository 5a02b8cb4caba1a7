models:
  - name: monitored_levels
    description: The level that each tariff gives a value of the later policies.
    columns:
      - name: tariff
        description: "`monitored_tariff` or `second_tariff`."
      - name: factor
        description: The rating factor.
      - name: value
        description: As in the policies.
      - name: level
        description: It is empty for a value that the tariff does not know.
      - name: far_from
        description: The range that was fitted, if the value is a number far outside it.
