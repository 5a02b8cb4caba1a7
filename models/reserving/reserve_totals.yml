models:
  - name: reserve_totals
    description: Each triangle's reserve by method, with its error and percentiles. A method without a result has NULL and a note.
    config:
      contract: {enforced: true}
    data_tests:
      - unique_key:
          name: reserve_totals_key
          arguments: {columns: [triangle, method]}
    columns:
      - name: triangle
        data_type: string
        description: "Its name: `<coverage>/<measure>` when built from claims."
      - name: method
        data_type: string
        description: The method. [Reserving](../methods/reserving.md) describes each.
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
        description: Of the total, with the covariance between origins.
      - name: one_year_error
        data_type: double
        description: Error of the next period's result, after Merz and Wüthrich.
      - name: percentile_05
        data_type: double
        description: "5th percentile of the reserve."
      - name: percentile_50
        data_type: double
        description: Median of the bootstrap.
      - name: percentile_75
        data_type: double
        description: "75th percentile of the bootstrap."
      - name: percentile_95
        data_type: double
        description: "95th percentile of the reserve."
      - name: percentile_995
        data_type: double
        description: "99.5th percentile of the bootstrap."
      - name: note
        data_type: string
        description: Why a value is NULL, flagged or replaced.
      - name: reserve_to_last_age
        data_type: double
        description: For `blend` and `case_outstanding`, the part of the reserve that is due by the triangle's last age.
      - name: note_code
        data_type: string
        description: The code of the note.
