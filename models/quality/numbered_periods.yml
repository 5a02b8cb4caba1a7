models:
  - name: numbered_periods
    description: The origins and valuations of given triangles that are numbers of periods, and not months or calendar years.
    columns:
      - name: triangle
        description: Its name. If absent, `all`.
      - name: given
        description: As in the input, such as `2020-02` or `3`.
      - name: grain
        description: "`years`, `half-years` or `quarters`."
      - name: meant
        description: The period that it stands for, such as `2020H2` or `2003`.
      - name: is_origin
        description: Whether it names an origin.
