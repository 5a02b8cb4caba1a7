"""Each reserving method as rows: one per origin, and one without an origin for the total."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ratehouse_udfs.arrays import NORMAL_95, Floats, divide, first_reason
from ratehouse_udfs.functions.table_function import Block, Options, only_where
from ratehouse_udfs.functions.triangle_rows import Batch
from ratehouse_udfs.reserving import expected_loss
from ratehouse_udfs.reserving.bootstrap import bootstrap
from ratehouse_udfs.reserving.calibrated import calibrated_interval
from ratehouse_udfs.reserving.chain_ladder import ChainLadder
from ratehouse_udfs.reserving.mack import mack
from ratehouse_udfs.reserving.one_year import one_year_errors

NO_VARIANCE = "no error: too few link ratios on positive cells to estimate a variance"
NO_LINK_RATIO = "no reserve: a lone diagonal holds no link ratio; give its factors in selected_factors"
PERCENTILES = {
    "percentile_05": 5,
    "percentile_50": 50,
    "percentile_75": 75,
    "percentile_95": 95,
    "percentile_995": 99.5,
}


def _rows(batch: Batch, fit: ChainLadder, method: str, reserves: Floats, by_origin: Block, total: Block) -> list[Block]:
    origins = {
        "group": batch.groups[:, None],
        "method": method,
        "origin_month": batch.triangles.origins,
        "latest": batch.triangles.latest,
        "earned_share": fit.earned_share,
        "reserve": reserves,
    }
    totals = {"group": batch.groups, "method": method, "latest": batch.triangles.latest.sum(axis=1)}
    # Chain Ladder's rows carry the latest amounts, so they stay even without a reserve.
    is_whole = ~np.isnan(reserves).any(axis=1, keepdims=True) | (method == "chain_ladder")
    return [only_where(is_whole, origins | by_origin), totals | {"reserve": reserves.sum(axis=1)} | total]


def chain_ladder_rows(batch: Batch, fit: ChainLadder, options: Options) -> Iterator[Block]:
    errors = mack(fit)
    next_year, total_next_year = one_year_errors(fit, errors)
    reserve, error = fit.reserves.sum(axis=1), errors.total_standard_error
    note = first_reason(
        (np.isnan(reserve), NO_LINK_RATIO),
        (fit.has_failed_tail, "no tail: the fitted curve does not decay; give a tail_factor"),
        (np.isnan(error), NO_VARIANCE),
        ((fit.developing[..., :-1].any(axis=1) & ~fit.has_volume).any(axis=1), "an age has no volume: its factor is 1"),
        (np.isnan(total_next_year), "no one-year error for simple averages"),
    )
    origin_note = first_reason((np.isnan(fit.reserves), NO_LINK_RATIO), (np.isnan(errors.standard_errors), NO_VARIANCE))
    by_origin = {"standard_error": errors.standard_errors, "one_year_error": next_year, "note": origin_note}
    total = {"standard_error": error, "one_year_error": total_next_year, "note": note}
    normal = {"percentile_05": reserve - NORMAL_95 * error, "percentile_95": reserve + NORMAL_95 * error}
    yield from _rows(batch, fit, "chain_ladder", fit.reserves, by_origin, total | normal)

    low, high = calibrated_interval(reserve, error)
    widened = (high - low) / (2 * NORMAL_95)
    by_origin = {"standard_error": errors.standard_errors * divide(widened, error, 1)[:, None], "note": origin_note}
    total = {"standard_error": widened, "percentile_05": low, "percentile_95": high}
    total["note"] = first_reason((np.isnan(reserve), NO_LINK_RATIO), (np.isnan(error), NO_VARIANCE))
    yield from _rows(batch, fit, "calibrated", fit.reserves, by_origin, total)


def expected_loss_rows(batch: Batch, fit: ChainLadder, options: Options) -> Iterator[Block]:
    premium = batch.given("premium", np.nan, by_origin=True)
    cape_cod = premium * expected_loss.cape_cod_ratio(fit, premium)
    given = premium * batch.given("loss_ratio", np.nan, by_origin=True)
    prior = np.where(np.isnan(given), cape_cod, given)
    borrowed = (np.isnan(given) & (fit.remaining != 1)).any(axis=1)
    for method, reserves, is_borrowed in (
        ("bornhuetter_ferguson", expected_loss.bornhuetter_ferguson(fit, prior), borrowed),
        ("benktander", expected_loss.benktander(fit, prior), borrowed),
        ("cape_cod", expected_loss.bornhuetter_ferguson(fit, cape_cod), False),
    ):
        note = first_reason(
            (np.isnan(fit.reserves).any(axis=1), NO_LINK_RATIO),
            (np.isnan(reserves).any(axis=1), "no reserve: it needs premiums, and factors above 0"),
            (is_borrowed, "no prior loss ratio was given, so Cape Cod's is used; the method has no error"),
            (True, "the method has no error"),
        )
        yield from _rows(batch, fit, method, reserves, {}, {"note": note})


def bootstrap_rows(batch: Batch, fit: ChainLadder, options: Options) -> Iterator[Block]:
    seeds, draws = batch.given("bootstrap_seed", np.nan), options["bootstrap_draws"]
    means, errors = np.full((2, *fit.reserves.shape), np.nan)
    totals = np.full((1 + len(PERCENTILES), len(seeds)), np.nan)
    # One triangle at a time, each with its own seed, so that a result does not depend on its neighbours.
    for position in np.flatnonzero(~np.isnan(seeds + fit.reserves.sum(axis=1))).tolist():
        sample = bootstrap(fit, position, draws, np.random.default_rng([options["seed"], int(seeds[position])]))
        if sample is not None:
            total = sample.sum(axis=0)
            means[position], errors[position] = sample.mean(axis=1), sample.std(axis=1)
            totals[:, position] = [total.std(), *np.percentile(total, list(PERCENTILES.values()))]
    note = first_reason(
        (np.isnan(fit.reserves).any(axis=1), NO_LINK_RATIO),
        (draws == 0, "no reserve: bootstrap_draws is 0"),
        (np.isnan(seeds), "no reserve: past bootstrap_budget"),
        (np.isnan(totals[0]), "no reserve: no more cells than parameters, or a factor of 0"),
        (totals[0] > totals[-2] - totals[1], "unstable: resampled volumes come near 0; read the percentiles alone"),
    )
    columns: dict[str, Any] = dict(zip(["standard_error", *PERCENTILES], totals, strict=True))
    yield from _rows(batch, fit, "bootstrap", means, {"standard_error": errors}, columns | {"note": note})


METHODS = {"chain_ladder": chain_ladder_rows, "expected_loss": expected_loss_rows, "bootstrap": bootstrap_rows}
