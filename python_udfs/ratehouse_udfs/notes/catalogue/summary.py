"""The notes of `build_notes`, by kind and topic."""

NOTES: dict[tuple[str, str], dict[str, str | tuple[str, str]]] = {
    ("rejected", "{input}"): {
        "rows_rejected": "{rows:counted row} of the {input}{worth:note} {rows:was|were} rejected. {rows:Row|For "
        "example, row} {row}: {example}.",
    },
    ("excluded", "{input}"): {
        "rows_excluded": "{rows:counted row} of the {input}{worth:note} {rows:was|were} excluded. {rows:Row|For "
        "example, row} {row}: {example}.",
    },
    ("assumed", "demo"): {
        "demo": "This is the simulated demo book, with the assumptions of the demo.",
    },
    ("assumed", "reading"): {
        "reading": "{note}",
    },
    ("skipped", "{part}"): {
        "part_left_out": "The part {part} was not asked for, so the tables that only it needs are empty.",
    },
    ("assumed", "{input}"): {
        "time_zone": "In the {input}, the dates of {columns} are taken in the time zone {zone}. time_zone sets it.",
    },
    ("assumed", "policies"): {
        "end_date_not_covered": "The end date of a policy row is not covered: terms end on their anniversary, or on "
        "the day that the next begins. If it is covered, set end_date_covered=yes.",
        "file_order": "Policies are transactions without booking dates, so they apply in the order of the file.",
        "annual_premiums": "Transactions have no written_premium, so a premium is the whole annual premium of its "
        "days. If it is what the row charged, rename it written_premium.",
        "reversals": "Rows with a negative premium are reversals. They add no exposure, and cancel the rows whose "
        "premium they bring to 0.",
        "one_period": "Policies have no dates or years, so they are one period, and its year is only a label.",
        "coverage_columns": "The policies have columns for each of the coverages {coverages}. A row has a coverage "
        "unless its premium or exposure there is empty or 0, or its claim count is empty. Row numbers in tables count "
        "each coverage as a row.{totals:note}",
        "unread_coverage_columns": "The columns of {coverages} are not read as coverages. For that, {has_claims:the "
        "claims need a column coverage|rename claim_count to claim_count_total}.",
    },
    ("warning", "policies"): {
        "row_claims_ignored": "claim_count on the policies is ignored, since a claims input was given.",
    },
    ("assumed", "claims"): {
        "loss_run": "Claims are a loss run. Each stands as in its last snapshot, and a period without any snapshot is "
        "unknown in the triangles.",
        "unused_payment_dates": "payment_date is not used. If each row is a payment, set claim_rows=payments.",
    },
    ("assumed", "triangles"): {
        "counted_ages": "The ages of {triangles:some triangles} count {unit} from {first}.",
        "labelled_by_start": "The development of {triangles:some triangles} is named by the first month of each "
        "period, and valued at its end.",
        "numbered_origins": "The origins of {triangles:some triangles} are numbered {grain}: {given} is read as "
        "{meant}.",
        "split_years": "The origins of {triangles:some triangles} are split years, which start in month {month} of the "
        "first year. fiscal_year_start sets the month.",
    },
    ("assumed", "inflation"): {
        "no_index": "There is no inflation index for {coverages:some coverages book}, so costs stay as they came, with "
        "no trend.",
        "extrapolated_index": "Inflation from {year} on follows the last known growth.",
    },
    ("warning", "inflation"): {
        "uncovered_trend": (
            "The cost per claim of {coverage:book} moves by {trend:signed} a year, and no index covers that trend. "
            "The tariff takes the average of the years. Give or mend inflation_indices.",
            "{coverage}",
        ),
    },
    ("assumed", "large_losses"): {
        "no_threshold": "There is no large-loss threshold for {coverages:some coverages book}, so no claim is capped "
        "there. The table large_loss_fits suggests one.",
    },
    ("warning", "large_losses"): {
        "undeveloped_excess": (
            "Cost above the large-loss threshold is not developed. If large claims come as late as the others, the "
            "price of {coverage:book} is about {share:percent} too low. A safety loading can allow for that.",
            "{coverage}",
        ),
    },
    ("assumed", "factors"): {
        "no_factors": "No factors were named, so each coverage has one rate.",
        "derived_column_given": (
            "The policies have a column {factor}, so derived_factors works it out only where that column is empty.",
            "{factor}",
        ),
        "unused_derived_factor": (
            "derived_factors has {factor}, which moves no price, since it is not named among the factors.",
            "{factor}",
        ),
        "banded_factor": (
            "{factor} is rated in {bands} bands of equal exposure, since band_count, a forced model or an override "
            "asks for bands. If it is a code, name it in unbanded_factors.",
            "{factor}",
        ),
        "curves": "The values of {factors:some factors} are read as numbers, and rated on a curve. If a factor is a "
        "code, name it in unbanded_factors, or in places.",
        "missing_code": (
            'In {factor}, {levels} stands far from the other numbers, and is taken as a code for "missing". It is a '
            "level of its own, outside the curve. If it is a real value, give factor_bands.",
            "{factor}",
        ),
    },
    ("skipped", "factors"): {
        "uncrossed_factors": "two_way_tables and factor_associations leave out {factors:some factors}, since there are "
        "too many levels or cells.",
    },
    ("skipped", "reserving"): {
        "no_report_dates": "There are no report dates for {coverages:some coverages book}. Nothing is developed, so "
        "late claims are missing from the tariff.",
        "no_reserve": "For {method} on {triangles:some triangles}, there is {cause}.",
    },
    ("fallback", "reserving"): {
        "no_reserve_range": "For {method} on {triangles:some triangles}, there is {cause}.",
        "reserve_fallback": "For {method} on {triangles:some triangles}, {cause}.",
        "chain_ladder_instead": "Chain Ladder is selected for {triangles:some triangles}, where reserving_method has "
        "no result.",
        "unfitted_curve": "A curve of Clark did not converge on {triangles:some triangles}, and has no reserve there.",
    },
    ("warning", "reserving"): {
        "undated_claims": "Some claims have a year and no date. They count in January, which distorts triangles that "
        "are not by calendar year.",
        "failed_reserving_test": "The test of {test:words} fails on {triangles:some triangles}. {verdict}",
    },
    ("assumed", "reserving"): {
        "unfinished_origin": "The valuation date cuts the last origin short. Its ultimate is for the claims that have "
        "occurred: see reserves.earned_share.",
        "known_claims_move": "The tariff allows for known claims to move as earlier ones did. For {coverage:book} that "
        "is {growth:signed} in the last year, and year_development has the rest. Set develop_known_claims=false to "
        "turn this off.",
    },
    ("warning", "fits"): {
        "unconverged_fits": "The search for the best parameters did not converge in {fits:some fits note}. See {table}."
        "",
        "unconverged_tariff": "The model that prices {coverages:book} is among those that did not converge.",
        "no_better_than_flat": "Out of fold, the {target} model of {coverages:book} does no better than one rate for "
        "all, so the factors say little or nothing of the {is_count:number|size} of claims. See model_validation.",
    },
    ("skipped", "fits"): {
        "skipped_fits": "In {fits:some fits note}: {cause}.",
    },
    ("fallback", "fits"): {
        "fit_fallback": "In {fits:some fits note}: {cause}.",
        "no_frequency_trend": "The effect of the years on the frequency of {coverages:book} did not converge, so there "
        "is no frequency trend.",
        "no_lower_deductibles": "In {coverages:book}, the fit of the losses under current_deductible did not converge, "
        "so lower deductibles have no factor.",
    },
    ("fallback", "relativities"): {
        "relativity_fallback": "For {relativities:some relativities note}: {cause}.",
    },
    ("assumed", "relativities"): {
        "controlled_factor": ("{factor} is a control{only:note}: it is in the fit, and moves no price.", "{factor}"),
    },
    ("warning", "credibility"): {
        "large_coefficients": "The experience coefficient is over 5 for {contracts:counted contract}, and reaches "
        "{most:whole} in {coverage:book}. To cap it in what is sold, add the line cap,{coverage},experience,,,2,"
        "unsaleable to tariff_edits.csv, under the header action,coverage,term,from_level,to_level,value,"
        "reason. coefficient_cap bounds the technical price too.",
        "claims_charged_twice": (
            "After a claim, {factor} moves to a dearer level, as a bonus class does. In {coverages:book}, experience "
            "rating then charges twice for the same claims. Leave out the factor, or set credibility_method=none.",
            "{factor}",
        ),
    },
    ("fallback", "credibility"): {
        "unjudged_experience_rating": (
            "The experience rating of {coverage:book} is {method}, since {cause}.",
            "{coverage}",
        ),
    },
    ("skipped", "bonus_malus"): {
        "sampled_paths": "Paths through the scales follow a sample of the contracts. Set scale_paths=all to follow "
        "every one.",
    },
    ("warning", "no_price"): {
        "no_price": "No price was made, because the claims are missing. Give a claims input, or a claim_count column "
        "in the policies.",
    },
    ("skipped", "tariff"): {
        "no_policies": "No policies were given, so there is no exposure and no tariff.",
        "no_claims_given": "No claims were given, so there is no frequency and no tariff.",
        "no_amounts": "Claims have no amounts, so the tariff is of frequency alone.",
        "no_premium": (
            "There is no premium for {coverage:book}, since it has no claims, or their total cost is not above 0.",
            "{coverage}",
        ),
    },
    ("warning", "tariff"): {
        "adjusted_cells": (
            "The forced frequency model of {coverage:book} is no product of small tables. rate_tables has the rest of "
            "its price by cell, and a cell that the book never had gets none.",
            "{coverage}",
        ),
        "few_claims": ("The tariff of {coverage:book} rests on only {claims:counted claim}.", "{coverage}"),
        "few_months": "The records of {coverages:book} hold only some months of the year, so the price cannot allow "
        "for the seasons of the others.",
    },
    ("warning", "selection"): {
        "undone_bound": (
            "Row {row} of tariff_edits has a {action} of {value:g}, and in {coverage:book} the pair {pair} takes some "
            "risks to {relativity:.3g}. Edit that pair too, or drop it.",
            "{coverage} {pair}",
        ),
        "level_far_from_target": (
            "For the renewals of {coverage:book} to reach {target:signed} within the limits, its rates move by "
            "{change:signed}, and new customers pay that in full. Wider limits would bring the two together.",
            "{coverage}",
        ),
        "unquoted_hold": (
            "Renewals of {coverage:book} are held at today's premiums. It cannot be quoted, since there is no tariff "
            "in force that this build's factors can state.",
            "{coverage}",
        ),
        "dropped_terms": "The tariff that the fit started from has {terms}, and this one has not. See rate_moves.",
        "no_start": "There is no tariff to start from for {coverages:book}, so the fit there starts from nothing.",
    },
    ("assumed", "selection"): {
        "started_from": (
            "The fit of {coverages:book} started from {source}. rate_moves lists what it moved.",
            "{source}",
        ),
        "recovered_rates": (
            "The tables recovered for {coverage:book} leave {share:percent} of the spread of its premiums unexplained, "
            "and miss a premium by {miss:percent} on average.",
            "{coverage}",
        ),
        "unstarted_levels": (
            '{factor} has {levels:counted level} (such as "{example}") that the starting tariff lacks, and so starts '
            "there from its average.",
            "{factor}",
        ),
        "quoted_hold": (
            "Renewals of {coverage:book} are held at today's premiums, and its quotes follow rates_in_force.",
            "{coverage}",
        ),
    },
    ("fallback", "selection"): {
        "unconverged_recovery": ("The fit of the premiums of {coverage:book} did not converge.", "{coverage}"),
        "unaged_factor": (
            "Some renewals keep last year's {factor}, since the tariff has no level for next year's. Give factor_bands "
            "that hold every age.",
            "{factor}",
        ),
    },
    ("fallback", "tariff"): {
        "excess_from_experience": (
            "The excess load of {coverage:book} comes from experience, since a Pareto load needs a threshold, and "
            "claims above it.",
            "{coverage}",
        ),
    },
    ("assumed", "tariff"): {
        "seasons": (
            "The claims of {coverage:book} have seasons, and its records do not hold whole years evenly. The price is "
            "for a whole year, which moves it by {change:signed}. See seasonal_pattern.",
            "{coverage}",
        ),
    },
    ("assumed", "loadings"): {
        "no_loadings": "There are no loadings for {coverages:some coverages book}, so the commercial premium is the "
        "pure premium.",
    },
    ("warning", "loadings"): {
        "unloaded_rate_change": "There are no loadings for {coverages:some coverages book}, so the commercial premium "
        "is the pure premium. The rate change and the indication leave out expenses and profit, and are too low.",
    },
    ("skipped", "impact"): {
        "no_current_premiums": "Policies have no premium, so there are no loss ratios, no rate change and no rate "
        "indication.",
    },
    ("warning", "price_checks"): {
        "unrated_alert": (
            "In {coverage:book}, where {factor} is {level}, {finding}{more:note}. {factor} is not rated, and it "
            "matters. If it is known when the price is set, add it to the factors.",
            "{factor}{coverage:in}",
        ),
        "year_alert": (
            "In {coverage:book} in {level}, {finding}{more:note}. The tariff takes the average of the years.",
            "{level}{coverage:in}",
        ),
        "level_alert": (
            "In {coverage:book}, where {factor} is {level}, {finding}{more:note}. Its price may be wrong.",
            "{factor}{coverage:in}",
        ),
        "smaller_alerts": "The table price_checks has smaller alerts on {factors}.",
    },
    ("skipped", "indication"): {
        "no_indication": "There is no rate indication for {coverages:some coverages book}. It needs premiums and the "
        "cost of claims in a year that has a weight.",
    },
    ("assumed", "indication"): {
        "indication_period": "The indication{coverages:note} is for policies of {term:counted month}, written in the "
        "{period} months from {start}. Set policy_term, rates_period or rates_effective_date to change that.",
        "no_rate_changes": "rate_changes has no row for {coverages:some coverages book}, so past premiums are taken to "
        "be at the present rates.",
    },
    ("warning", "indication"): {
        "late_rate_change": "The rate change of {date} does not come before the new rates. It counts in the present "
        "rates, so the indicated change comes on top of it.",
        "exposure_without_premium": "The indication leaves out {exposure:whole} vehicle-years that have no premium, "
        "and their claims.",
        "unexpected_trend": "The {measure:words} of {coverage:book} has moved by {trend:signed} a year, and the "
        "indication assumes {assumed:signed}. {count:|rate_trends has more like it. }{is_cost:Check "
        "inflation_indices, or set loss_trend|List past changes in rate_changes, or set premium_trend}.",
    },
    ("warning", "monitoring"): {
        "overlapping_experience": "The policies start on {start}, within the experience of the {is_second:second "
        "|}tariff. Records that it was fitted on flatter it. Set monitor_from to the first year to keep.",
        "new_levels": (
            '{factor} has {levels:counted new level}, such as "{example}". A new level is priced at the average of '
            "its factor{is_second: in the second tariff|}.",
            "{factor}",
        ),
        "far_numbers": (
            "{factor} has {numbers:counted number} far outside the fitted range of {range}, such as {example}. Such a "
            "number is priced at the nearest step.",
            "{factor}",
        ),
        "unrated_coverages": "The tariff has no rate for {coverages:some coverages book}. Its exposure and claims are "
        "counted, with nothing expected.",
        "mix_alone": "No claims were given, so only the mix of risks is monitored.",
    },
    ("skipped", "monitoring"): {
        "earlier_years_left_out": "monitor_from leaves out {exposure:whole} vehicle-years, and their claims.",
        "unmonitored_costs": "Costs are not monitored for {coverages:some coverages book}, since the tariff or the "
        "later claims have none.",
        "no_double_lift": "The policies have no premium, so there is no double lift against it.",
    },
    ("fallback", "monitoring"): {
        "yearly_development": "The claims of {coverages:some coverages book} are developed by the yearly factors of "
        "the tariff, for want of dated reports. These fit best at the same month of the year.",
    },
    ("assumed", "monitoring"): {
        "tariff_without_contracts": "The {is_second:second |}tariff is a file, which has no contracts and no "
        "exclusions. Each risk is held to its price before experience rating.",
        "taken_as_complete": "The claims of {coverages:some coverages book} have no report dates, so they are taken as "
        "complete. Late reports would look like good news.",
    },
}
