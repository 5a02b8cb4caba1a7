"""Warnings as a committee reads them, and the money that each puts at stake.

These name no table, no setting and no contract. A warning that is not listed is read as it stands, and one that is
None bears on no price.
"""

from collections.abc import Callable, Mapping
from typing import Any

NOTES: dict[str, str | None] = {
    "rows_rejected": "{rows:counted row} of the {input} could not be used.",
    "row_claims_ignored": "The policies have counts of claims too. The list of claims was used instead.",
    "uncovered_trend": "The cost per claim of {coverage:book} moves by {trend:signed} a year, and the price does not "
    "follow it. It takes the average of the years.",
    "unconverged_fits": None,
    "unconverged_tariff": "The fit behind the price of {coverages:book} did not settle, so its rates may be off.",
    "no_better_than_flat": "On contracts that the fit did not see, the factors say little or nothing of the "
    "{is_count:number|size} of claims in {coverages:book}.",
    "large_coefficients": "Their own claims multiply the premiums of {contracts:counted contract} by over 5, and by up "
    "to {most:whole} in {coverage:book}. Such prices need a cap before they can be sold.",
    "claims_charged_twice": "In {coverages:book}, a claim is charged twice: once through {factor}, and once through "
    "the contract's own experience.",
    "no_price": "No price was made, because the claims are missing.",
    "adjusted_cells": "The price of {coverage:book} is no product of small tables, so a combination of levels that "
    "the book never had gets only a part of it.",
    "undone_bound": "In {coverage:book}, an edit has a {action} of {value:g}, but the pair {pair} takes some risks to "
    "{relativity:.3g}.",
    "unquoted_hold": "Renewals of {coverage:book} are held at today's premiums, and there are no rates for its new "
    "customers.",
    "dropped_terms": "The earlier tariff rated on {terms}, and this one does not.",
    "unrated_alert": "In {coverage:book}, where {factor} is {level}, {finding}. The price does not depend on {factor}, "
    "and perhaps it should.",
    "year_alert": "In {coverage:book} in {level}, {finding}. The tariff takes the average of the years.",
    "level_alert": "In {coverage:book}, where {factor} is {level}, {finding}. Its price may be wrong.",
    "smaller_alerts": "Claims also depart from the tariff, by less money, along {factors}.",
    "unexpected_trend": "The {measure:words} of {coverage:book} has moved by {trend:signed} a year, and the indication "
    "assumes {assumed:signed}.",
    "restated_rows": "Records overlap in {contracts:whole} of the contracts, and each counts. If they are changes to "
    "one vehicle, the price is too low.",
    "repeated_rows": "The policies have {rows:counted duplicate row}, and each counts as one more vehicle.",
    "cancels_nothing": "In {contracts:whole} of the contracts, a cancellation matches no cover, and so ends none.",
    "several_terms": "In {contracts:whole} of the contracts, terms overlap and name no vehicle, so each day counts "
    "once.",
    "reverses_nothing": "In {contracts:whole} of the contracts, a refund matches no cover.",
    "mixed_end_dates": "The records do not agree on whether a term covers its last day, so exposure may be off by a "
    "day for each term.",
    "empty_written_premium": "{rows:whole} of the new terms have no premium, and earn nothing.",
    "exposure_unit": "The time on cover is read in years, but it looks like {unit}. If so, every price is far too low.",
    "unlisted_vehicle_type": "It is not known whether {types:counted type} of vehicle {types:has|have} a motor, so "
    "each counts as a motor vehicle.",
    "idle_exclusion": None,
    "old_snapshot": "The claims are known up to {snapshot}, and cover runs to {valuation}. The claims between the two "
    "are missing.",
    "payments_alone": "Claims are counted at what has been paid, so open ones will cost more than the price allows.",
    "empty_paid": "The amount paid is missing in {rows:counted record} of claims, so the payments may be too low.",
    "empty_claim_amount": "The cost is missing in {rows:counted record} with claims, so the price may be too low.",
    "claims_past_valuation": "{rows:counted record} with claims {rows:runs|run} past the date of the review. If some "
    "of those claims came later, the price is too high.",
    "id_spellings": "{claims:whole} claims spell their contract or vehicle differently from the policies.",
    "uneven_rejections": "The share of the claims that could not be used is uneven. By {cut}, it is {shares:shares}.",
    "falling_triangle": "The cells of {triangles:some triangles} mostly fall with age, so they may not be cumulative.",
    "year_without_claims": "There is cover and no claim for {coverage:book} in {years}. If those claims are missing, "
    "the tariff and the indication are too low.",
    "open_claims": "In {coverage:book}, {share:percent} of the claims are open. They are taken at their estimates, so "
    "if those run low, so does the price.",
    "reporting_speeds": "In {coverage:book}, claims are reported {is_later:later|sooner} where {factor} is {level}, so "
    "its price is about {bias:percent} too {is_later:low|high}.",
    "date_as_factor": "{factor} is rated date by date, where an age would say far more.",
    "many_levels": "{factor} has {levels:whole} levels, so most of them rest on little experience.",
    "level_spellings": '{factor} has levels that differ only in case, such as "{example}", and they are rated apart.',
    "unlocated_places": "The map of {factor} lacks {levels:counted place}, so each is rated without its neighbours.",
}

# The share of the cost of claims that a warning puts in doubt. It is that of its coverage, or else of the book.
SHARES: dict[str, Callable[[Mapping[str, Any]], float]] = {
    **dict.fromkeys(["exposure_unit", "no_price", "unconverged_tariff"], lambda figures: 1),
    # Expenses and profit take about this much of a motor premium.
    "unloaded_rate_change": lambda figures: 0.3,
    "few_claims": lambda figures: figures["claims"] ** -0.5,
    "uncovered_trend": lambda figures: abs(figures["trend"]),
    "undeveloped_excess": lambda figures: figures["share"],
    "unexpected_trend": lambda figures: min(abs(figures["trend"] - figures["assumed"]), 1),
    "level_far_from_target": lambda figures: abs(figures["change"] - figures["target"]),
}
