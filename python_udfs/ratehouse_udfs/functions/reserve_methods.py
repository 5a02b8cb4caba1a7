"""The reserving methods that read one triangle, as rows; and the list of all methods."""

from collections.abc import Callable, Iterator

import numpy as np

from ratehouse_udfs.arrays import NORMAL_95, Texts, divide, first_reason
from ratehouse_udfs.functions import paired_methods
from ratehouse_udfs.functions.reserve_rows import NO_ERROR, NO_LINK_RATIO, NO_VARIANCE, parameter_rows, reserve_rows
from ratehouse_udfs.functions.table_function import Block, Result
from ratehouse_udfs.functions.triangle_rows import Batch
from ratehouse_udfs.notes import noted
from ratehouse_udfs.options import Options
from ratehouse_udfs.reserving import expected_loss
from ratehouse_udfs.reserving.bootstrap import bootstrap
from ratehouse_udfs.reserving.calibrated import calibrated_interval
from ratehouse_udfs.reserving.clark import clark
from ratehouse_udfs.reserving.one_year import one_year_errors

PERCENTILES = {
    "percentile_05": 5,
    "percentile_50": 50,
    "percentile_75": 75,
    "percentile_95": 95,
    "percentile_995": 99.5,
}
# Each one's curve, and whether it rests on the premiums.
CLARK_FORMS = {
    "clark": ("loglogistic", False),
    "clark_weibull": ("weibull", False),
    "clark_cape_cod": ("loglogistic", True),
    "clark_weibull_cape_cod": ("weibull", True),
}


def chain_ladder_rows(batch: Batch, options: Options) -> Iterator[Result]:
    fit, errors = batch.fit, batch.errors
    next_year, total_next_year = one_year_errors(fit, errors)
    reserve, error = fit.reserves.sum(axis=1), errors.total_standard_error
    note = first_reason(
        (np.isnan(reserve), NO_LINK_RATIO),
        (fit.has_failed_tail, noted("no_tail")),
        (np.isnan(error), NO_VARIANCE),
        ((fit.developing[..., :-1].any(axis=1) & ~fit.has_volume).any(axis=1), noted("age_without_volume")),
        (np.isnan(total_next_year), noted("no_one_year_error")),
    )
    by_origin = {"standard_error": errors.standard_errors, "one_year_error": next_year, "note": _origin_note(batch)}
    total = {"standard_error": error, "one_year_error": total_next_year, "note": note}
    normal = {"percentile_05": reserve - NORMAL_95 * error, "percentile_95": reserve + NORMAL_95 * error}
    return reserve_rows(batch, "chain_ladder", fit.reserves, by_origin, total | normal)


def calibrated_rows(batch: Batch, options: Options) -> Iterator[Result]:
    reserve, error = batch.fit.reserves.sum(axis=1), batch.errors.total_standard_error
    low, high = calibrated_interval(reserve, error)
    widened = (high - low) / (2 * NORMAL_95)
    errors = batch.errors.standard_errors * divide(widened, error, 1)[:, None]
    total = {"standard_error": widened, "percentile_05": low, "percentile_95": high}
    total["note"] = first_reason((np.isnan(reserve), NO_LINK_RATIO), (np.isnan(error), NO_VARIANCE))
    return reserve_rows(
        batch, "calibrated", batch.fit.reserves, {"standard_error": errors, "note": _origin_note(batch)}, total
    )


def _origin_note(batch: Batch) -> Texts:
    return first_reason(
        (np.isnan(batch.fit.reserves), NO_LINK_RATIO), (np.isnan(batch.errors.standard_errors), NO_VARIANCE)
    )


def expected_loss_rows(batch: Batch, options: Options) -> Iterator[Result]:
    fit, premium = batch.fit, batch.given("premium", np.nan, by_origin=True)
    decay, trend = options.get("cape_cod_decay", 1), options.get("cape_cod_trend", 0)
    cape_cod = premium * expected_loss.decayed_cape_cod_ratios(fit, premium, decay, trend)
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
            (np.isnan(reserves).any(axis=1), noted("needs_premiums")),
            (is_borrowed, noted("borrowed_loss_ratio")),
            (True, NO_ERROR),
        )
        yield from reserve_rows(batch, method, reserves, {}, {"note": note})


def bootstrap_rows(batch: Batch, options: Options) -> Iterator[Result]:
    fit, seeds, draws = batch.fit, batch.given("bootstrap_seed", np.nan), options["bootstrap_draws"]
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
        (draws == 0, noted("no_draws")),
        (np.isnan(seeds), noted("past_bootstrap_budget")),
        (np.isnan(totals[0]), noted("too_few_cells")),
        (totals[0] > totals[-2] - totals[1], noted("unstable_bootstrap")),
    )
    columns: Block = dict(zip(["standard_error", *PERCENTILES], totals, strict=True))
    return reserve_rows(batch, "bootstrap", means, {"standard_error": errors}, columns | {"note": note})


def clark_rows(batch: Batch, options: Options) -> Iterator[Result]:
    premium, fit = batch.given("premium", np.nan, by_origin=True), batch.fit
    for method in options.get("clark_forms", CLARK_FORMS):
        curve, on_premium = CLARK_FORMS[method]
        found = clark(
            batch.triangles,
            curve,
            premium if on_premium else None,
            options.get("clark_age"),
            fit.factors[:, -1],
            fit.earned_share,
        )
        rising_ages = (np.nansum(batch.triangles.increments, axis=1) > 0).sum(axis=1)
        note = first_reason(
            (np.isnan(fit.reserves).any(axis=1) & np.isnan(found.theta), NO_LINK_RATIO),
            (on_premium & ~(premium > 0).all(axis=1), noted("needs_every_premium")),
            (rising_ages < 3, noted("too_few_ages")),
            (np.isnan(found.reserves).any(axis=1), noted("unconverged_curve")),
            (np.isnan(found.total_standard_error), noted("curve_without_error")),
        )
        total = {"standard_error": found.total_standard_error, "note": note}
        yield from reserve_rows(batch, method, found.reserves, {"standard_error": found.standard_errors}, total)
        yield from parameter_rows(batch, method, theta=found.theta, omega=found.omega, dispersion=found.dispersion)


# Each with the measures that it runs on, or None for all. A triangle of no measure is taken for paid.
METHODS: dict[str, tuple[Callable[[Batch, Options], Iterator[Result]], tuple[str, ...] | None]] = {
    "chain_ladder": (chain_ladder_rows, None),
    "calibrated": (calibrated_rows, None),
    "expected_loss": (expected_loss_rows, None),
    "bootstrap": (bootstrap_rows, None),
    "clark": (clark_rows, None),
    "munich": (paired_methods.munich_rows, ("", "paid", "incurred")),
    "berquist_sherman_case": (paired_methods.restated_case_rows, ("", "incurred")),
    "berquist_sherman_settlement": (paired_methods.restated_settlement_rows, ("", "paid")),
    "case_outstanding": (paired_methods.case_outstanding_rows, ("", "paid")),
    "frequency_severity": (paired_methods.frequency_severity_rows, ("", "paid", "incurred")),
    "blend": (paired_methods.blend_rows, ("", "paid")),
}
