models:
  - name: claim_events
    description: What each triangle from claims adds up, by month of occurrence and of the event.
    columns:
      - name: triangle
        description: "Its name: `<coverage>/<measure>` when built from claims."
      - name: coverage
        description: The coverage.
      - name: measure
        description: "`reported_count`, `reported_cost`, `paid` or `incurred`."
      - name: occurrence_month
        description: Month of occurrence, counted from year 0.
      - name: origin_month
        description: First month of the origin, counted from year 0.
      - name: event_month
        description: Month of the report, payment or revision, counted from year 0.
      - name: amount
        description: An amount of money.
      - name: is_from_snapshots
        description: Whether it is known only on the dates of snapshots.
