models:
  - name: book
    description: One row of facts about the whole book.
    columns:
      - name: valuation_date
        description: Everything dated later is hidden.
      - name: valuation_year
        description: The year of the valuation date.
      - name: tariff_year
        description: The year that prices are for.
      - name: first_year
        description: First year of the experience.
      - name: policy_rows
        description: Policy rows accepted.
      - name: claim_rows
        description: Claim rows accepted.
      - name: is_one_period
        description: Whether policies have neither dates nor years.
      - name: claims_on_rows
        description: Whether the policy rows carry the claims.
      - name: row_claims_ignored
        description: Whether counts on policy rows gave way to a claims input.
      - name: claims_name_vehicles
        description: Whether claims have vehicle ids.
      - name: has_claims
        description: Whether there are claims, as an input or on the policy rows.
      - name: has_amounts
        description: Whether claims have amounts.
      - name: has_premium
        description: Whether policies have premiums.
      - name: has_segments
        description: Whether policies have segments.
      - name: states_vehicles
        description: Whether the vehicles are stated, by a count or a type.
      - name: reversals
        description: Rows with a negative premium and no transaction type.
      - name: sentinel_dates
        description: Rows with a date that stands for unknown or never.
      - name: is_grouped
        description: Whether most exposure is on rows whose `exposure` adds up many vehicles.
