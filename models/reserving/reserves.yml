models:
  - name: reserves
    description: Reserves by origin and method. `reserve_totals` says why a method is missing.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: reserves_key
          arguments: {columns: [triangle, method, origin]}
    columns:
      - name: triangle
        data_type: string
        description: "Its name: `<coverage>/<measure>` when built from claims."
      - name: method
        data_type: string
        description: The method. [Reserving](../methods/reserving.md) describes each.
      - name: origin
        data_type: date
        description: First day of the occurrence period.
      - name: latest
        data_type: double
        description: The latest cumulative value.
      - name: ultimate
        data_type: double
        description: Expected final value.
      - name: reserve
        data_type: double
        description: Ultimate less latest.
      - name: standard_error
        data_type: double
        description: "Of the reserve: Mack's for `chain_ladder`."
      - name: one_year_error
        data_type: double
        description: Error of the next period's result, after Merz and Wüthrich.
      - name: earned_share
        data_type: double
        description: "Under 1 for an origin that the valuation date cuts short: the share of a whole period's claims that has occurred."
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: note_code
        data_type: string
        description: The code of the note.
