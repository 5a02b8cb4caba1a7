models:
  - name: input_policies
    description: The policies as given, typed. A row per row received.
    config:
      meta:
        other_columns: "Of the nth factor: its value in the policies, its level, or (rank) where its band starts."
    columns:
      - name: row_number
        description: Counted from the first data row.
      - name: contract_id
        description: The contract. If absent, each row is a contract.
      - name: start_date
        description: First day covered. If absent, `year` and `exposure` are used.
      - name: end_date
        description: Last day covered, or the day after it (see `end_date_covered`). Empty means still in force.
      - name: year
        description: Calendar year of a row without dates. If absent, the book is one period.
      - name: exposure
        description: Years of cover per vehicle, taken as given. If absent, 1.
      - name: vehicle_id
        description: A named vehicle. If absent, the row is a group.
      - name: vehicle_count
        description: Vehicles in the group. If absent, 1.
      - name: vehicle_type
        description: Looked up in `vehicle_types`. If absent, a motor vehicle.
      - name: coverage
        description: If absent, `all`.
      - name: segment
        description: If absent, `all`.
      - name: premium
        description: Annual premium of the whole row. A negative one reverses the rows under it. With no premium of either kind, there are no loss ratios.
      - name: claim_count
        description: Claims on the row, in place of a claims input.
      - name: claim_amount
        description: Cost of the claims on the row.
      - name: transaction_type
        description: "`new`, `renewal`, `endorsement`, `cancellation` or `reinstatement`. If absent, the row is a situation."
      - name: booking_date
        description: When the transaction was entered. If absent, transactions apply in the order of the file.
      - name: written_premium
        description: What the row charged or refunded, earned evenly over its own dates.
      - name: exclusion
        description: Why it is left out of the rating.
      - name: given_class
        description: The column that `credibility_class` names.
      - name: surcharge
        description: The largest surcharge that applies, as a share.
      - name: is_intensive_use
        description: Whether the French clause's rates for rounds and all-travel use apply.
      - name: has_contract_id
        description: Whether the input has that column.
      - name: has_start_date
        description: Whether the input has that column.
      - name: has_year
        description: Whether the input has that column.
      - name: has_exposure
        description: Whether the input has that column.
      - name: has_claim_count
        description: Whether the input has that column.
      - name: has_row_number
        description: Whether the rows came in an order.
      - name: format_error
        description: The first cell of the row that cannot be read.
      - name: source_row
        description: The row as it came, as JSON, where the command line converted it.
      - name: source_cells
        description: Every column of the row, as given.
      - name: derivation_error
        description: Why a derived factor cannot be worked out.
