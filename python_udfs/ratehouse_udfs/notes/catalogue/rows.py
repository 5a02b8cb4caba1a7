"""Why a row is rejected or excluded."""

NOTES = {
    "unread_cell": "{value:reading}",
    "wrong_type": "{column}:{value:value} is not {type:type}",
    "empty_cell": "{column}: is empty",
    "negative_cell": "{column}: is negative",
    "sentinel_date": "{column}:{value:value} is a sentinel, not a date",
    "sentinel_year": "{column}:{value:value} is a sentinel, not a year",
    "undated_event": "{column}: is a sentinel, not a date",
    "stray_early_date": "{column}:{value:value} stands far before the other dates. If it is right, set earliest_date",
    "stray_late_date": "{column}:{value:value} stands far after the other dates. If it is right, set {setting}",
    # Policies
    "ends_before_start": "{column}: ends before it starts",
    "not_a_year": "{column}:{value:value} is not a calendar year",
    "unknown_transaction": "{column}:{value:value} is not new, renewal, endorsement, cancellation or reinstatement "
    "(see code_mappings)",
    "premium_without_days": "{column}: is empty, so written_premium has no days to be earned over",
    "premium_without_exposure": "{column}: is 0, so written_premium has no time to be earned over",
    "negative_age": "{column}:{value:value} is too late, and would make {factor} negative",
    "great_age": "{column}:{value:value} is too early, and would make {factor} over 120",
    # Claims and movements
    "undated_entry": "{column}: is empty, or a sentinel",
    "unknown_status": "{column}:{value:value} is not open, closed or closed_without_payment (see code_mappings)",
    "not_a_share": "{column}: is not between 0 and 1",
    "no_liability": "{column}: is empty, in a coverage that has liabilities",
    "no_report_date": "{column}: is empty, in a coverage that has report dates",
    "before_occurrence": "{column}: is before the occurrence",
    "duplicate_claim": "{column}: duplicate of row{value:value}",
    "differing_claim": "{column}: repeats row{value:value} with another amount or payment date",
    "unknown_contract": "{column}: no cover for this claim, since the contract is unknown to the policies",
    "not_in_force": "{column}: no cover for this claim, since the contract was not in force when it occurred",
    "coverage_not_held": "{column}: no cover for this claim, since the contract did not have that coverage then",
    "vehicle_not_covered": "{column}: no cover for this claim, since the contract did not cover that vehicle then",
    "unmatched_movement": "{column}: matches no accepted claim",
    "ambiguous_movement": "{column}: matches several claims (add coverage or contract_id to the movements)",
    # Triangles
    "not_an_origin": "{column}:{value:value} is not a year, half, quarter, month or first of a month",
    "origin_out_of_range": "{column}:{value:value} is not between 1901 and 2199",
    "not_a_valuation": "{column} or development:{value:value} is not an age, a period or a date",
    "unknown_age_unit": "{column}: may count months or periods, and the shape of the triangle does not tell. Set "
    "development_unit to years, halves, quarters or months",
    "age_out_of_range": "{column}: is not between 1 and 2400 months",
    "mixed_grains": "{column}:{value:value} is in a triangle of mixed grains",
    "stray_origin": "{column}:{value:value} stands far from the other origins. If it is right, set earliest_date or "
    "latest_date",
    "no_cumulative": "{column}: is empty, in a cumulative triangle",
    "duplicate_cell": "{column}, age: duplicate cell. If other columns name the triangles, set triangle_columns",
    "empty_triangle": "{column}: has no amount in any cell",
    "spoiled_triangle": "{column}: another of its rows is rejected",
    # Assumptions
    "breaks_above": "{column}: {value} must be above {bound}",
    "breaks_min": "{column}: {value} must be at least {bound}",
    "breaks_max": "{column}: {value} must be at most {bound}",
    "not_a_choice": "{column}:{value:value} is not {choices}",
    "repeated_key": "{column}: repeats row {value}",
    "given_twice": "is given twice",
    # Exclusions
    "after_valuation": "after the valuation date",
    "booked_later": "booked after the valuation date",
    "covers_no_day": "covers no day, as it ends on the day it starts",
    "excluded": "{reason}",
}
