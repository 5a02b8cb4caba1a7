"""What looks suspicious in the records, each with its subject. These are the rows of `quality_warnings`."""

NOTES: dict[str, str | tuple[str, str]] = {
    "restated_rows": (
        'Rows overlap in {contracts:whole} of the contracts, such as "{example}", and their exposure adds up. Most '
        "contracts have one vehicle, so these may be endorsements. If a later row replaces the earlier one, set "
        "overlapping_rows=replace.",
        "policies",
    ),
    "repeated_rows": (
        'The policies have {rows:counted duplicate row}, such as row {row} of contract "{contract}". Each repeats '
        "another row in every column, and counts as one more vehicle, though most contracts have one. If they were "
        "exported twice, remove them.",
        "policies",
    ),
    "cancels_nothing": (
        'In {contracts:whole} of the contracts, such as "{example}" (row {row}), a cancellation lies on days that no '
        "row of its vehicle and coverage covers. It ends nothing there, and its premium stays. It must name the "
        "vehicle and the coverage that it ends.",
        "policies",
    ),
    "several_terms": (
        'In {contracts:whole} of the contracts, such as "{example}" (row {row}), terms without a vehicle id overlap, '
        "and each day counts once. If they are several vehicles, give each its vehicle_id.",
        "policies",
    ),
    "reverses_nothing": (
        'In {contracts:whole} of the contracts, such as "{example}" (row {row}), a negative premium lies on days that '
        "no row of its vehicle and coverage covers. It adds no exposure, and its premium stays.",
        "policies",
    ),
    "one_day_cancellations": (
        "Most cancellations end on the day they start, and so take away one day at most. A cancellation must run to "
        "the end of the term that it ends.",
        "policies",
    ),
    "mixed_end_dates": (
        "Some terms end on the day that the next begins, and others on the day before. All are read as "
        "{is_covered:|not }covering their end date. end_date_covered sets this.",
        "policies",
    ),
    "empty_written_premium": (
        "written_premium is empty on {rows:whole} of the new terms, such as row {row}. They earn nothing.",
        "policies",
    ),
    "sentinel_dates": ("{rows} rows have a date such as 9999-12-31 or 1900-01-01, which is read as empty.", "dates"),
    "exposure_unit": (
        "exposure is read as years of cover per vehicle, but it reaches {longest:whole} (see row {row}), which would "
        "make every price far too low. It looks like {unit}. Divide it by {in_a_year}, or give start_date and "
        "end_date.",
        "exposure",
    ),
    "unlisted_vehicle_type": (
        'vehicle_types does not list {types:counted type}, such as "{example}". Such a type counts as a motor vehicle.',
        "vehicle_type",
    ),
    "idle_exclusion": ('The exclusion of {column} "{value}" takes out nothing.', "{column} {value}"),
    # Claims and triangles
    "old_snapshot": (
        "The last snapshot is of {snapshot}, and exposure runs to {valuation}. The claims between them are missing. "
        "Set valuation_date to the date of a snapshot.",
        "claims",
    ),
    "payments_alone": (
        "A claim costs what has been paid on it, with no case reserve. Open claims cost more in the end than "
        "claim_costs shows, and only payment_date lets the tariff allow for that.",
        "claims",
    ),
    "empty_paid": (
        "paid is empty in {rows:counted row} of the loss run, such as row {row}. Such a claim stays at its last known "
        "payments, so the paid triangle may be too low. Fill the column in, with 0 where nothing was paid.",
        "paid",
    ),
    "empty_claim_amount": (
        "claim_amount is empty in {rows:counted row} with claims, such as row {row}. Those claims cost nothing, so "
        "the price may be too low. Fill the column in, with 0 where that is meant.",
        "claim_amount",
    ),
    "claims_past_valuation": (
        "The valuation date cuts short {rows:counted row} with claims, such as row {row}. Their exposure stops there, "
        "and all their claims stay. If some occurred later, the price is too high: set valuation_date to the date of "
        "the extract.",
        "claim_count",
    ),
    "id_spellings": (
        '{column} is spelled differently in {claims:whole} claims, such as "{in_claims}" for "{in_policies}" in the '
        "policies. If they are the same, use --set normalise_ids=true.",
        "{column}",
    ),
    "uneven_rejections": (
        "The share of the claims that was rejected is, by {cut}: {shares:shares}. The table claim_rejections has each "
        "coverage and year.",
        "{cut}",
    ),
    "falling_triangle": (
        "The cells of {triangles:some triangles} mostly fall with age, and are read as cumulative. If they are the "
        "amounts of each period, set measure_values=incremental.",
        "triangles",
    ),
    # The experience
    "exposure_jump": ("The exposure of {coverage:book} moves by {change:percent} in {year}.", "{coverage} {year}"),
    "frequency_jump": (
        "The frequency of {coverage:book} moves by {change:percent} in {year}. Are the claims of that year complete?",
        "{coverage} {year}",
    ),
    "year_without_claims": (
        "There is exposure and no claim for {coverage:book} in {years}. If those claims are missing, export them, or "
        "list the years in exclusions. Otherwise the tariff and the indication are too low.",
        "{coverage} {year}",
    ),
    "claims_without_exposure": (
        "In {coverage:book}, {claims:counted claim} {claims:is|are} on risks with no exposure. They raise the price "
        "of their own levels, or of all where a level has no exposure at all. If the exposure is missing, add it.",
        "{coverage}",
    ),
    "open_claims": (
        "In {coverage:book}, {share:percent} of the claims are open{unvalued:note}. They are taken at their "
        "estimates, so if those run low, so does the price. Give movements or a loss run to allow for that.",
        "{coverage}",
    ),
    "reporting_speeds": (
        "In {coverage:book}, claims are reported {is_later:later|sooner} where {factor} is {level}: {own:percent} "
        "come late, against {usual:percent} in all. One pattern develops every level, so its price is about "
        "{bias:percent} too {is_later:low|high}. List the last year in exclusions to avoid that.",
        "{coverage} {factor} {level}",
    ),
    # Factors
    "level_appears": (
        '{factor} gains {levels:counted level} after the first year, such as "{example}" in {year}.',
        "{factor}",
    ),
    "level_vanishes": (
        '{factor} loses {levels:counted level} before the last year, such as "{example}" after {year}.',
        "{factor}",
    ),
    "date_as_factor": (
        "{factor} holds {dates:whole} dates, and each is a level of its own. To rate on the years since then, add the "
        "line years_since_{factor},years_since,{factor}, to derived_factors.csv, under the header "
        "factor,function,column_name,argument. Then name years_since_{factor} as the factor.",
        "{factor}",
    ),
    "many_levels": (
        "{factor} has {levels:whole} levels, and each stands alone. If they are places, give their coordinates in "
        "places.",
        "{factor}",
    ),
    "level_spellings": (
        '{factor} has levels that differ only in case, such as "{example}". They are rated apart; join them in '
        "level_groups.",
        "{factor}",
    ),
    "unread_numbers": (
        '{factor} is mostly numbers, but "{example}" is not a plain one, so each value is a level of its own. For a '
        "curve, write them as 1234.5.",
        "{factor}",
    ),
    "unlocated_places": (
        'places has no coordinates for {levels:counted level} of {factor}, such as "{example}". Such a level is rated '
        "without neighbours.",
        "{factor}",
    ),
}
