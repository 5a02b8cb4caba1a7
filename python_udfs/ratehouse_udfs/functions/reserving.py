"""Reserving. A group is a triangle: its cells, and the choices made for it."""

from collections.abc import Iterator

import numpy as np

from ratehouse_udfs.arrays import NORMAL_975, divide, first_reason
from ratehouse_udfs.functions.reserve_methods import METHODS, PERCENTILES
from ratehouse_udfs.functions.table_function import Block, Options, Rows, only_where, table_function
from ratehouse_udfs.functions.triangle_rows import batches
from ratehouse_udfs.reserving import checks
from ratehouse_udfs.reserving.backtest import backtest
from ratehouse_udfs.reserving.chain_ladder import chain_ladder
from ratehouse_udfs.reserving.mack import mack

LEAST_R_SQUARED = 0.9


@table_function(
    batched=True,
    bigint="age link_ratios",
    double="factor to_ultimate average_factor sigma standard_error r_squared",
    boolean="is_tail",
    string="note",
)
def development_factors(cells: Rows, choices: Rows, options: Options) -> Iterator[Block]:
    for batch in batches(cells, choices):
        fit = chain_ladder(batch.triangles, batch.choices)
        errors, for_tail = mack(fit), ((0, 0), (0, 1))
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
                (np.isnan(fit.factors), "the triangle holds no link ratio: give the factor in selected_factors"),
                (is_tail & fit.has_failed_tail[:, None], "the fitted curve does not decay: the tail is 1"),
                (np.pad(~fit.has_volume, for_tail), "no volume at this age: the factor is 1"),
                (np.isnan(errors.variances), "too few link ratios to estimate a variance"),
            ),
        }


@table_function(
    batched=True,
    string="method note",
    bigint="origin_month",
    double=f"latest earned_share reserve standard_error one_year_error {' '.join(PERCENTILES)}",
)
def reserves(cells: Rows, choices: Rows, options: Options) -> Iterator[Block]:
    for batch in batches(cells, choices):
        fit = chain_ladder(batch.triangles, batch.choices)
        for name in options.get("methods", METHODS):
            yield from METHODS[name](batch, fit, options)


@table_function(batched=True, bigint="origin_month age", double="cumulative incremental", boolean="is_projected")
def completed_triangles(cells: Rows, choices: Rows, options: Options) -> Iterator[Block]:
    for batch in batches(cells, choices):
        fit, is_future = chain_ladder(batch.triangles, batch.choices), batch.triangles.is_future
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


@table_function(batched=True, string="test verdict", double="statistic lower_bound upper_bound", boolean="passed")
def reserving_checks(cells: Rows, choices: Rows, options: Options) -> Iterator[Block]:
    for batch in batches(cells, choices):
        fit = chain_ladder(batch.triangles, batch.choices)
        z, mean, variance = checks.calendar_effect(fit)
        correlation, correlation_variance = checks.factor_correlation(fit)
        z_margin, margin = NORMAL_975 * np.sqrt(variance), NORMAL_975 * np.sqrt(correlation_variance)
        lowest_fit = np.fmin.reduce(checks.proportionality(fit), axis=1, initial=np.nan)
        cumulative = batch.triangles.cumulative
        not_positive = divide((cumulative <= 0).sum(axis=(1, 2)), (~np.isnan(cumulative)).sum(axis=(1, 2)))
        for test, statistic, low, high, if_passed, if_failed in (
            (
                "calendar_effect",
                z,
                mean - z_margin,
                mean + z_margin,
                "No calendar effect shows.",
                "Some diagonals run high or low: look for inflation, or a change in claims handling.",
            ),
            (
                "factor_correlation",
                correlation,
                -margin,
                margin,
                "Successive link ratios look uncorrelated.",
                "One link ratio predicts the next, so Mack's error is unreliable.",
            ),
            (
                "proportionality",
                lowest_fit,
                LEAST_R_SQUARED,
                np.inf,
                "Each age is close to a multiple of the last.",
                "An age is far from a multiple of the last: prefer Bornhuetter-Ferguson for young origins.",
            ),
            (
                "positive_cells",
                not_positive,
                0,
                0,
                "Every cell is positive.",
                "Some cells are 0 or negative. An origin that stands at 0 gets no Chain Ladder reserve.",
            ),
        ):
            passed, untested = (low <= statistic) & (statistic <= high), np.isnan(statistic)
            yield {
                "group": batch.groups,
                "test": test,
                "statistic": statistic,
                "lower_bound": np.where(untested, np.nan, low),
                "upper_bound": np.where(untested, np.nan, high),
                "passed": np.where(untested, np.array(None), passed),
                "verdict": first_reason(
                    (untested, "Too few link ratios to test."), (passed, if_passed), (True, if_failed)
                ),
            }


@table_function(batched=True, bigint="hidden_diagonals origin_month", double="actual expected")
def reserve_backtests(cells: Rows, choices: Rows, options: Options) -> Iterator[Block]:
    for batch in batches(cells, choices):
        chosen = batch.choices
        for diagonals in range(1, options["backtest_diagonals"] + 1):
            actual, expected = backtest(batch.triangles, chosen, diagonals)
            block: Block = {"group": batch.groups[:, None], "origin_month": batch.triangles.origins}
            block |= {"hidden_diagonals": diagonals, "actual": actual, "expected": expected}
            yield only_where(~np.isnan(actual + expected), block)
