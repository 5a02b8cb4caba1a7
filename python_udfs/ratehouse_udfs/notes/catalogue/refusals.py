"""Why a build stops. A refusal lists its problems in this order."""

NOTES = {
    "too_many_rejected": "{input}: {share:percent} of its {measure} rejected, in {rows:counted row}, over "
    "max_rejected_share ({limit:percent}). Mend the rows, or raise it with --set max_rejected_share={enough:.2f} and "
    "read rejected_rows.",
    "rejected_for": "{input}: {rows:counted row} (amount {amount:whole}) with {reason}",
    "no_usable_row": "{input}: has no row on or before the valuation date that is not excluded or rejected",
    "payments_in_snapshots": "claims: has snapshot_date, and claim_rows=payments would add its snapshots up. Drop the "
    "setting, or rename the column.",
    "movements_twice": "movements: a loss run or a list of payments gives the movements already, so these would count "
    "twice. Leave them out.",
    "claims_on_transactions": "policies: transactions cannot carry claim_count, since a row may hold no day of its "
    "own. Give the claims as an input.",
    "faulty_row": "{input}, row {row}, {reason:note}",
    "differing_rows": "claims, row {row}, {reason:note}. Rows of one claim that differ are not duplicates. If each row "
    "is a payment, add --set claim_rows=payments. If they show the claim on several dates, give those in "
    "snapshot_date. To keep only the dearest row of each claim, add --set claim_rows=dearest.",
    # Settings and assumptions
    "loadings_take_all": 'loadings, row "{coverage}": variable_cost + commission + profit must be under 1',
    "coverage_loadings_take_all": 'loadings, coverage "{coverage}": variable_cost + commission + profit must be under 1'
    "",
    "target_above_limit": "setting target_change: is above max_increase, so it cannot be met even with every contract "
    "at that limit",
    "target_below_limit": "setting target_change: is a larger fall than max_decrease, so it cannot be met even with "
    "every contract at that limit",
    "no_year_weight": "setting year_weights: at least one weight must be above 0",
    "not_a_factor": '{assumption}, factor: "{factor}" is not among the factors',
    "not_a_coverage": '{assumption}, coverage: "{coverage}" is not a coverage of this book',
    "not_a_level": '{assumption}, row "{row}": is not a level of a factor of this book',
    "gap_in_index": 'inflation_indices: "{index}" needs a value for both {earlier} and {year}, which are inside the '
    "experience",
    # Reserves
    "not_a_triangle": 'development_choices, triangle: "{triangle}" is not a triangle of this book',
    "no_factor_at_age": 'selected_factors, row "{row}": no factor of that triangle starts at that age',
    "no_link_at_cell": 'excluded_link_ratios, row "{row}": no link ratio starts at that cell',
    "no_such_origin": '{assumption}, row "{row}": is not a triangle, or an origin, of this book',
    "triangle_name_taken": 'triangles, triangle: "{triangle}" is also the name of a triangle built from the claims',
    "method_or_ultimate": 'reserve_selections, row "{row}": needs either a method or an ultimate',
    "ultimate_without_origin": 'reserve_selections, row "{row}": an ultimate needs its origin',
    "method_without_result": 'reserve_selections, row "{row}": that method has no result on this triangle (see '
    "reserve_totals)",
    "weights_do_not_add_up": 'reserve_selections, row "{row}": the weights of one origin must add up to 1',
    # Rating
    "too_many_levels": "factors: they have {levels:.0f} levels together, over the limit of {limit}{is_plain: for a "
    'plain model|}. "{factor}" has {most}: group them in level_groups, or leave it out.',
    "too_many_cells": "factors: they make {cells} cells, over the limit of {limit}. Use fewer factors or levels.",
    "below_first_band": 'factor_bands, factor "{factor}": the value {value} is below its first lower_bound',
    "no_known_place": 'places, factor "{factor}": none of its levels is in the policies. Check their spelling, and any '
    "leading zeros.",
    "rule_with_plain_model": 'factor_rules, factor "{factor}": a rule needs the smooth model, and {target}_model '
    "forces {model}",
    "direction_without_order": 'factor_rules, factor "{factor}": has no order, so it cannot be {direction}. It needs '
    "three numbers or more, or factor_bands.",
    "overridden_control": 'factor_rules, factor "{factor}": is a control, which moves no price, and '
    "relativity_overrides fixes one of its relativities",
    "control_in_pair": 'factor_rules, factor "{factor}": is a control, which moves no price, so it cannot be in '
    "interactions",
    # A kernel gives its problem in words.
    "kernel_problem": "{problem}",
    "against_direction": 'relativity_overrides, factor "{factor}": these relativities, with {relativity:.4g} at '
    '"{level}", go against its direction in factor_rules',
    # The tariff
    "no_current_base": 'current_tariff, coverage "{coverage}": needs a row whose factor is intercept, with the base '
    "premium",
    "no_current_level": 'current_tariff, coverage "{coverage}": has no row for {factor} "{level}"',
    "prior_without_level": 'prior_rates, coverage "{coverage}": a row of {factor} has no level, or its lower bound is '
    "not under its upper one",
    "overlapping_prior": 'prior_rates, coverage "{coverage}": the row "{level}" of {factor} overlaps the one before',
    "no_prior_coverage": "prior_rates: none of its coverages ({coverages}) is a coverage of this book",
    "nothing_to_start_from": "setting start_from: no coverage has {source:words} to start from",
    "start_with_plain_model": "setting {target}_model: forces {model}, and only the smooth model can start from a "
    "tariff",
    "edit_needs_value": "tariff_edits, row {row}, value: is empty, and {action} needs one",
    "edit_takes_no_value": "tariff_edits, row {row}, value: must be empty for {action}",
    "edit_of_zero": "tariff_edits, row {row}, value: must be above 0",
    "limit_is_no_share": "tariff_edits, row {row}, value: must be a share, such as 0.1 for 10%",
    "levels_without_term": "tariff_edits, row {row}, term: is empty, so the row can name no level",
    "edit_of_base": "tariff_edits, row {row}, term: the base rate is solved, and takes no edit. Give rate_targets "
    "instead.",
    "edit_of_experience": "tariff_edits, row {row}, action: experience takes a cap of 1 or more, a floor of 1 or less, "
    "or drop, and has no levels",
    "edit_of_held": 'tariff_edits, row {row}, coverage: "{coverage}" is held in rate_targets, so it takes no edit',
    "edit_of_no_coverage": 'tariff_edits, row {row}, coverage: "{coverage}" is not a coverage that has a premium. '
    "Those are {known}.",
    "limit_without_tariff": "tariff_edits, row {row}, action: limit_change needs the tariff in force. Give "
    "current_tariff, or build with --start-from.",
    "edit_of_no_term": 'tariff_edits, row {row}, term: "{term}" matches no term that can be edited. The terms are '
    "{known}.",
    "edit_of_nothing": "tariff_edits, row {row}, action: this {action} matches nothing",
    "edit_of_no_order": "tariff_edits, row {row}, action: smooth matches nothing. It needs numbers of one factor.",
    "edit_of_no_level": 'tariff_edits, row {row}, from_level: "{levels}" matches no level of {term}. See its rows in '
    "rate_tables.",
    "edit_against_direction": "tariff_edits, row {row}, action: after it, the price is no longer {direction} along "
    "{factor}, as factor_rules says it must be.{pairs:note}",
    "with_pairs": " That counts {pairs} too, which may need an edit of its own.",
    "target_needs_change": 'rate_targets, coverage "{coverage}": the basis change needs a value in the column change',
    "target_takes_no_change": 'rate_targets, coverage "{coverage}": the column change must be empty for the basis '
    "{basis}",
    "target_without_indication": 'rate_targets, coverage "{coverage}": has no indication, which needs premiums and '
    "claims with costs",
    "nothing_to_hold": 'rate_targets, coverage "{coverage}": has neither premiums nor a tariff in force to hold',
    "level_without_premiums": 'rate_targets, coverage "{coverage}": {target:signed} cannot be met. It needs policies '
    "with premiums, and claims with costs.",
    "level_out_of_reach": 'rate_targets, coverage "{coverage}": {target:signed} cannot be met. Within max_increase, '
    "max_decrease, the fixed cost and the minimum premium, the nearest change is {change:signed}. Widen the limits, "
    "or move the target.",
    "no_free_coverage": "setting target_change: {target:signed} cannot be met, since rate_targets sets the level of "
    "every coverage. Those come to {change:signed}.",
    "no_safety_loading": "setting premium_principle: for {coverage}, {principle} {cause}",
    "target_without_premiums": "setting target_change: {target:signed} cannot be met. It needs policies with premiums, "
    "and claims with costs.",
    "target_too_high": "setting target_change: {target:signed} cannot be met. With every contract at max_increase, the "
    "change is {change:signed}. Raise max_increase, or lower the target.",
    "target_too_low": "setting target_change: {target:signed} cannot be met. With every contract at max_decrease or at "
    "its minimum premium, the change is {change:signed}. Allow larger decreases, or raise the target.",
}
