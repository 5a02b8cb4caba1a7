"""A tariff against its own experience. A group is a coverage and a factor: its sums by level and year."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ratehouse_udfs.arrays import Floats, divide, first_reason, sum_by
from ratehouse_udfs.functions.table_function import Block, Rows, table_function
from ratehouse_udfs.notes import noted
from ratehouse_udfs.options import Options
from ratehouse_udfs.regression.departures import Measure, yearly_trend

# A smaller departure is not worth an alert, however certain it is.
LEAST_DEPARTURE = 0.03
# Of a factor's chance of a false alarm: the share for its levels and for their changes, each tested in these ways.
LEVEL_TESTS, CHANGE_TESTS, LEVEL_SHARE = 3, 2, 2 / 3


@table_function(
    string="level note",
    double=(
        "exposure actual_count expected_count actual_cost expected_cost ratio_lower ratio_upper "
        "count_ratio_lower count_ratio_upper p_value stability_p_value cost_trend cost_trend_p_value"
    ),
)
def price_checks(sums: Rows, options: Options) -> Iterator[Block]:
    """P-values allow for the number of tests within the factor. For the calendar, the years are the levels."""
    sums = sums.sorted_by("level", "year")
    (levels, level), (years, year) = sums.coded("level"), np.unique(sums["year"], return_inverse=True)
    is_calendar = sums["kind"][0] == "year"
    width = 1 if is_calendar else len(years)

    def table(name: str) -> Floats:
        values = np.nan_to_num(sums[name].astype(float))
        return sum_by(level * width + year * (not is_calendar), values, len(levels) * width).reshape(-1, width)

    claims, expected_claims = table("claim_count"), table("expected_count")
    heterogeneity, spread = (float(np.nan_to_num(sums[name].astype(float))[0]) for name in ("heterogeneity", "spread"))
    # A level's own spread of costs counts where it is the wider, so that one large claim raises no alarm.
    size_variance = np.maximum(table("residual_squares"), spread * table("claim_squares"))
    count = Measure(claims, expected_claims, expected_claims + heterogeneity * table("shared_count"), expected_claims)
    size = Measure(table("actual_cost"), table("cost_of_count"), size_variance, claims)
    cost_variance = table("expected_squares") + heterogeneity * table("shared_cost")
    cost_variance += np.maximum(table("residual_squares"), spread * table("expected_squares"))
    cost = Measure(size.actual, table("expected_cost"), cost_variance, expected_claims)

    by_count, by_size, by_cost = found = [each.departures() for each in (count, size, cost)]
    has_costs = bool(cost.expected.any())
    # More claims are no news for the price if they are cheaper by as much, nor dearer ones if they are fewer.
    is_offset = (by_count.z * by_size.z < 0) & (np.minimum(np.abs(by_count.z), np.abs(by_size.z)) > 1.5)
    p_values = np.full(len(levels), np.nan)
    for each in found:
        is_news = (np.abs(each.ratio - 1) >= LEAST_DEPARTURE) & ((each is by_cost) | ~is_offset)
        if has_costs:
            is_news &= (by_cost.ratio - 1) * np.sign(each.z) >= LEAST_DEPARTURE
        own = _adjusted(np.where(is_news, each.p_values, each.p_values * 0 + 1), each.overall_p_value)
        p_values = np.fmin(p_values, own * LEVEL_TESTS / LEVEL_SHARE)

    stability = np.full(len(levels), np.nan)
    yearly = replace(count, variance=expected_claims + heterogeneity * table("yearly_shared_count"))
    for measure in (yearly, size) if sums["kind"][0] in ("factor", "pair") else ():
        tolerant = replace(measure, variance=measure.variance + (LEAST_DEPARTURE / 3 * measure.expected) ** 2)
        stability = np.fmin(stability, _adjusted(*tolerant.changes()) * CHANGE_TESTS / (1 - LEVEL_SHARE))

    development = divide(table("ultimate_count").sum(axis=1), claims.sum(axis=1), 1)
    block: Block = {
        "level": levels,
        "exposure": table("exposure").sum(axis=1),
        "actual_count": by_count.actual * development,
        "expected_count": by_count.expected * development,
        "p_value": np.minimum(p_values, 1),
        "stability_p_value": np.minimum(stability, 1),
        "note": first_reason((~(by_cost if has_costs else by_count).is_tested, noted("too_few_claims"))),
    }
    block["count_ratio_lower"], block["count_ratio_upper"] = by_count.interval()
    if has_costs:
        block |= {"actual_cost": by_cost.actual, "expected_cost": by_cost.expected}
        block["ratio_lower"], block["ratio_upper"] = by_cost.interval()
    if has_costs and is_calendar:
        turned = Measure(size.actual.T, size.expected.T, size.variance.T, size.claims.T)
        block["cost_trend"], block["cost_trend_p_value"] = yearly_trend(years.astype(float), turned)
    yield block


def _adjusted(by_level: Floats, overall: float) -> Floats:
    """Bonferroni's rule over the levels. What all of them show together is laid at the one that departs most."""
    tested = ~np.isnan(by_level)
    adjusted = by_level * tested.sum()
    if np.isnan(overall) or not tested.any():
        return adjusted
    worst = int(np.argmin(np.round(np.log(np.where(tested, by_level, 1) + 1e-300), 6)))
    if by_level[worst] < 0.05:
        adjusted[worst] = min(adjusted[worst], overall)
    return 2 * adjusted
