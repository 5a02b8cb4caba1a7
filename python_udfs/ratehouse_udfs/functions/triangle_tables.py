"""What Chain Ladder gives besides its reserves: factors, forecasts, tests and its own past."""

from collections.abc import Iterator

import numpy as np
from scipy.special import stdtrit

from ratehouse_udfs.arrays import NORMAL_975, difference, divide, first_reason
from ratehouse_udfs.functions.table_function import Block, only_where
from ratehouse_udfs.functions.triangle_rows import Batch
from ratehouse_udfs.notes import noted
from ratehouse_udfs.options import Options
from ratehouse_udfs.reserving import checks
from ratehouse_udfs.reserving.backtest import backtest
from ratehouse_udfs.reserving.drift import yearly_drift
from ratehouse_udfs.reserving.roll_forward import roll_forward

LEAST_R_SQUARED = 0.9
# A drift must be both clear and large.
FALSE_ALARMS, LEAST_DRIFT = 0.02, 0.01


def factor_rows(batch: Batch, options: Options) -> Iterator[Block]:
    fit = batch.fit
    errors, for_tail = batch.errors, ((0, 0), (0, 1))
    is_tail = np.arange(fit.factors.shape[1]) == fit.factors.shape[1] - 1
    yield {
        "group": batch.groups[:, None],
        "age": batch.triangles.ages,
        "factor": fit.factors,
        "to_ultimate": fit.to_ultimate,
        "average_factor": np.pad(fit.averages, for_tail, constant_values=np.nan),
        "link_ratios": np.pad(fit.is_used.sum(axis=1), for_tail),
        "sigma": np.sqrt(errors.variances),
        "standard_error": np.sqrt(errors.factor_variances),
        "r_squared": np.pad(checks.proportionality(fit), for_tail, constant_values=np.nan),
        "is_tail": is_tail,
        "note": first_reason(
            (np.isnan(fit.factors), noted("no_factor")),
            (is_tail & fit.has_failed_tail[:, None], noted("flat_tail")),
            (np.pad(~fit.has_volume, for_tail), noted("no_volume")),
            (np.isnan(errors.variances), noted("factor_without_variance")),
        ),
    }


def completed_rows(batch: Batch, options: Options) -> Iterator[Block]:
    fit, is_future = batch.fit, batch.triangles.is_future
    cumulative = fit.projected[..., :-1] * np.where(is_future, fit.earned_share[..., None], 1)
    block = {
        "group": batch.groups[:, None, None],
        "origin_month": batch.triangles.origins[..., None],
        "age": batch.triangles.ages[:, None],
        "cumulative": cumulative,
        "incremental": np.diff(cumulative, prepend=0),
        "is_projected": is_future,
    }
    yield only_where(~np.isnan(cumulative), block)


def check_rows(batch: Batch, options: Options) -> Iterator[Block]:
    fit = batch.fit
    z, mean, variance = checks.calendar_effect(fit)
    correlation, correlation_variance = checks.factor_correlation(fit)
    z_margin, margin = NORMAL_975 * np.sqrt(variance), NORMAL_975 * np.sqrt(correlation_variance)
    lowest_fit = np.fmin.reduce(checks.proportionality(fit), axis=1, initial=np.nan)
    cumulative = batch.triangles.cumulative
    not_positive = divide((cumulative <= 0).sum(axis=(1, 2)), (~np.isnan(cumulative)).sum(axis=(1, 2)))
    for test, statistic, low, high in (
        ("calendar_effect", z, mean - z_margin, mean + z_margin),
        ("factor_correlation", correlation, -margin, margin),
        ("proportionality", lowest_fit, LEAST_R_SQUARED, np.inf),
        ("positive_cells", not_positive, 0, 0),
    ):
        if_passed, if_failed = noted(f"{test}_passed"), noted(f"{test}_failed")
        passed, untested = (low <= statistic) & (statistic <= high), np.isnan(statistic)
        yield {
            "group": batch.groups,
            "test": test,
            "statistic": statistic,
            "lower_bound": np.where(untested, np.nan, low),
            "upper_bound": np.where(untested, np.nan, high),
            "passed": np.where(untested, np.array(None), passed),
            "verdict": first_reason((untested, noted("untested")), (passed, if_passed), (True, if_failed)),
        }
    if batch.measure == "paid":
        yield from _drift_rows(batch)


def _drift_rows(batch: Batch) -> Iterator[Block]:
    paid = batch.triangles
    incurred, reported, closed = (
        batch.sibling(name).triangles.cumulative for name in ("incurred", "reported_count", "closed_count")
    )
    held, open_claims = difference(incurred, paid.cumulative), reported - closed
    # An age at which nothing or everything is paid or closed cannot drift, and would only hide the others.
    by_money, by_count = divide(paid.cumulative * held, incurred), divide(closed * open_claims, reported)
    drifts = {
        "paid_to_incurred": yearly_drift(paid, divide(paid.cumulative, incurred), by_money),
        "closure_rate": yearly_drift(paid, divide(closed, reported), by_count),
        "average_case_reserve": yearly_drift(paid, divide(held * closed, open_claims * paid.cumulative), by_count),
    }
    for test, (slope, error) in drifts.items():
        # Student's quantile, since a small triangle knows its own error poorly.
        cells = (~np.isnan(paid.cumulative)).sum(axis=(1, 2))
        errors = stdtrit(np.maximum(cells - paid.ages.shape[1] - 1, 1), 1 - FALSE_ALARMS / 2)
        margin = np.maximum(errors * error, LEAST_DRIFT)
        steady, rising, falling = (noted(f"{test}_{way}") for way in ("steady", "rising", "falling"))
        verdict = first_reason((slope > margin, rising), (slope < -margin, falling), (True, steady))
        block = {"group": batch.groups, "test": test, "statistic": np.expm1(slope), "verdict": verdict}
        block |= {"lower_bound": np.expm1(-margin), "upper_bound": np.expm1(margin), "passed": np.abs(slope) <= margin}
        yield only_where(np.isfinite(slope + error), block)


def backtest_rows(batch: Batch, options: Options) -> Iterator[Block]:
    chosen = batch.fit.choices
    for diagonals in range(1, options["backtest_diagonals"] + 1):
        actual, expected = backtest(batch.triangles, chosen, diagonals)
        block: Block = {"group": batch.groups[:, None], "origin_month": batch.triangles.origins}
        block |= {"hidden_diagonals": diagonals, "actual": actual, "expected": expected}
        yield only_where(~np.isnan(actual + expected), block)


def roll_forward_rows(batch: Batch, options: Options) -> Iterator[Block]:
    found = roll_forward(batch.fit, options.get("earlier_end_month"))
    block = vars(found) | {"group": batch.groups[:, None], "origin_month": batch.triangles.origins}
    yield only_where(found.end_month[:, None] >= 0, block | {"end_month": found.end_month[:, None]})
