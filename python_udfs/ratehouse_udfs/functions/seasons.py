"""Seasons. A group is a coverage: its exposure and its claims by month."""

from collections.abc import Iterator

import numpy as np

from ratehouse_udfs.arrays import Floats, divide, sum_by
from ratehouse_udfs.functions.table_function import Block, Rows, table_function
from ratehouse_udfs.options import Options
from ratehouse_udfs.regression.seasons import monthly_pattern

DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


@table_function(bigint="month", double="frequency severity")
def seasonal_pattern(exposures: Rows, claims: Rows, options: Options) -> Iterator[Block]:
    """Months are counted from January of year 0. A claim's `delay` is in months, and a month's `age` too."""
    if not len(exposures) or not len(claims):
        return
    exposures, claims = exposures.sorted_by("month"), claims.sorted_by("month", "delay")
    first = min(exposures["month"][0], claims["month"][0]) // 12 * 12
    size = (max(exposures["month"][-1], claims["month"][-1]) // 12 + 1) * 12 - first

    def by_month(rows: Rows, values: Floats) -> Floats:
        return sum_by(rows["month"] - first, values, size).reshape(-1, 12)

    # The latest months lack their late reports, which would look like a quiet season.
    reported = divide(np.cumsum(sum_by(claims["delay"], claims["claims"])), claims["claims"].sum(), 1)
    volume = by_month(exposures, exposures["exposure"] * reported[np.minimum(exposures["age"], len(reported) - 1)])
    counts, costs = by_month(claims, claims["claims"]), by_month(claims, claims["cost"])
    frequency = monthly_pattern(counts, volume)
    severity = np.ones_like(frequency)
    if costs.sum() > 0 and counts.any():
        mean = costs.sum() / counts.sum()
        noise = max(claims["squares"].sum() / costs.sum() - mean, 0.01 * mean)
        severity = monthly_pattern(np.maximum(costs, 0), counts, noise)
    # A vehicle that is covered all year then has a weight of 1, in number and in cost.
    if np.ptp(frequency) + np.ptp(severity) > 0:
        frequency = frequency / np.average(frequency, weights=DAYS)
        severity = severity / np.average(severity, weights=DAYS * frequency)
    yield {"month": np.arange(1, 13), "frequency": frequency, "severity": severity}
