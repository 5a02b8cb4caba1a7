"""Frequency and severity: the smooth model beside the plain ones, and the choice. A group is a coverage."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ratehouse_udfs.arrays import Floats, divide, sum_by
from ratehouse_udfs.functions import mix_rows, model_rows, plain_models, rate_rows
from ratehouse_udfs.functions.coded_cells import CodedCells
from ratehouse_udfs.functions.options import Options
from ratehouse_udfs.functions.plain_models import MOST_PLAIN_LEVELS, TOO_SLOW, PlainModels
from ratehouse_udfs.functions.smooth_models import SmoothModel
from ratehouse_udfs.functions.table_function import Result, Rows, fit_function, typed
from ratehouse_udfs.notes import joined, noted
from ratehouse_udfs.regression.counts import Counts, Specification
from ratehouse_udfs.regression.fit import Fit
from ratehouse_udfs.regression.frequency_models import FREQUENCY_MODELS
from ratehouse_udfs.regression.mixed_counts import negative_binomial
from ratehouse_udfs.regression.severity import SEVERITY_MODELS
from ratehouse_udfs.smooth.claim_mix import claim_mix
from ratehouse_udfs.smooth.observations import Severities

SEVERITY_TABLES = model_rows.MODEL_TABLES | rate_rows.RATE_TABLES | {"choice": typed(boolean="is_smooth")}
FREQUENCY_TABLES = SEVERITY_TABLES | {
    "hidden_risk": typed(double="shape"),
    "adjustments": typed(bigint="cell_id", double="relativity"),
    "years": typed(bigint="year", double="coefficient standard_error slope at_year_0"),
    "known_rates": typed(bigint="cell_id year", double="rate"),
}
# Cells times terms squared, or the like in levels.
# Past the first a quick build validates one plain model, and past the second fits none.
LARGE_WORK, MOST_WORK = 2_000_000, 40_000_000
TOO_MANY_LEVELS = noted("too_many_plain_levels", levels=MOST_PLAIN_LEVELS)


@fit_function(FREQUENCY_TABLES)
def fit_frequency(
    cells: Rows, histogram: Rows, pieces: Rows, rules: Rows, overrides: Rows, options: Options
) -> Iterator[Result]:
    if len(histogram):
        book = CodedCells(cells, pieces, options["tariff_factors"])
        rows = histogram.sorted_by("fit_cell_id", "year", "fold", "claim_count", "bucket")
        counts = _with_idle_claims(plain_models.counts_of(rows, book.positions(rows), len(book)), book, options)
        if counts.count.any():
            yield from _by_book_level(_frequency_rows(book, counts, rules, overrides, options), book)


@fit_function(SEVERITY_TABLES)
def fit_severity(
    cells: Rows, sums: Rows, pieces: Rows, rules: Rows, overrides: Rows, options: Options
) -> Iterator[Result]:
    if len(sums) and (sums["total"] > 0).any():
        book = CodedCells(cells, pieces, options["tariff_factors"])
        sums = sums.sorted_by(
            "fit_cell_id", "year", "fold", "bucket", *["is_counted"] * ("is_counted" in sums), "total"
        )
        yield from _by_book_level(_severity_rows(book, sums, rules, overrides, options), book)


def _with_idle_claims(counts: Counts, book: CodedCells, options: Options) -> Counts:
    """A risk with claims and no exposure counts for a day, so that they stay with its levels.

    A level that has no exposure at all has no frequency to give them to.
    """
    if counts.exposure.all():
        return counts
    is_exposed = np.ones(len(book), dtype=bool)
    for axis in map(book.axis, options["factors"]):
        is_exposed &= sum_by(axis.codes, counts.cell_exposure)[axis.codes] > 0
    in_exposed_year = np.isin(counts.year, counts.year[counts.exposure > 0])
    counts = counts.where(is_exposed[counts.cell] & in_exposed_year)
    return replace(counts, exposure=np.where(counts.exposure > 0, counts.exposure, 1 / 365))


def _by_book_level(results: Iterable[Result], book: CodedCells) -> Iterator[Result]:
    for table, block in results:
        is_smooth = table == "coefficients" and (
            block["model"].endswith("_smooth") or block["part"] not in ("mean", "zero")
        )
        yield table, book.by_book_level(block) if table == "levels" or is_smooth else block


def _frequency_rows(
    book: CodedCells, counts: Counts, rules: Rows, overrides: Rows, options: Options
) -> Iterator[Result]:
    forced = options["frequency_model"]
    smooth = SmoothModel(book, counts, rules, overrides, options)

    if why := _why_no_plain_models(book, forced in FREQUENCY_MODELS, options):
        plain = PlainModels(skipped={name: why for name in FREQUENCY_MODELS if name != "poisson_interactions"})
        # The tariff stands in for the factors, as an offset.
        banded, specification = (
            replace(counts, exposure=counts.exposure * smooth.fit.rates[counts.cell]),
            Specification([]),
        )
        risk_shape = negative_binomial(banded, specification).shape
        smooth_fit = replace(smooth.fit, shape=risk_shape)
    else:
        banded = replace(counts, cell=book.band_cell[counts.cell], cell_count=int(book.band_cell.max()) + 1)
        specification = plain_models.specification_of(
            {name: book.on_band_cells(name) for name in options["factors"]}, options
        )
        plain = plain_models.plain_frequency(banded, specification, options, _is_large(book, options))
        risk_shape, smooth_fit = plain.fits["negative_binomial"].shape, smooth.fit

    fits, forecasts = {smooth.name: smooth_fit} | plain.fits, smooth.forecasts() | plain.forecasts
    extras = {
        name: _beyond_levels(book, name, fit, banded, specification, options)
        for name, fit in plain.fits.items()
        if name == forced or (name, "folds") in forecasts
    }
    readable = [
        name
        for name, rows in extras.items()
        if len(rows) <= options["max_pairs"] and all(table == "pairs" for table, _ in rows)
    ]
    forecasts |= plain_models.average_forecasts(counts)
    selected, reason = _choose(smooth, fits, readable, forecasts, forced)
    yield "choice", {"is_smooth": selected == smooth.name}
    yield from plain.skipped_rows()
    yield from model_rows.fit_rows(fits, selected, reason, counts.risks.sum(), banded.dispersion)
    yield from model_rows.validation_rows(forecasts)
    yield from rate_rows.term_rows(smooth)
    yield "hidden_risk", {"shape": risk_shape}
    yield "years", plain_models.year_rows(banded, specification.factors, banded.dispersion)

    if selected == smooth.name:
        yield from rate_rows.smooth_rate_rows(smooth)
        yield from _known_rows(book, counts, ((year, smooth.rates_up_to(year)) for year in np.unique(counts.year)))
    else:
        table = plain_models.main_effects(fits[selected], banded, specification)
        yield from rate_rows.plain_level_rows(book, table, fits[selected].variance_inflation(banded.dispersion))
        yield from extras[selected]
        known = plain_models.known_rates(banded, specification.factors)
        yield from _known_rows(book, counts, ((year, rates[book.band_cell]) for year, rates in known))


def _severity_rows(book: CodedCells, sums: Rows, rules: Rows, overrides: Rows, options: Options) -> Iterator[Result]:
    claims, forced = mix_rows.claims_of(sums, book), options["severity_model"]
    is_positive = claims.capped_cost > 0
    costs = plain_models.costs_of(sums.kept(is_positive), claims.cell[is_positive], book.exposure)
    smooth = SmoothModel(book, costs, rules, overrides, options, claims.is_counted[is_positive])

    if why := _why_no_plain_models(book, forced in SEVERITY_MODELS, options):
        plain = PlainModels(skipped=dict.fromkeys(SEVERITY_MODELS, why))
    else:
        banded = replace(costs, cell=book.band_cell[costs.cell], cell_exposure=sum_by(book.band_cell, book.exposure))
        validated = [name for name in SEVERITY_MODELS if name in ("gamma", forced) or not _is_large(book, options)]
        plain = plain_models.plain_severity(banded, list(map(book.on_band_cells, options["factors"])), validated)

    fits, forecasts = {smooth.name: smooth.fit} | plain.fits, smooth.forecasts() | plain.forecasts
    forecasts |= plain_models.average_forecasts(costs)
    selected, reason = _choose(smooth, fits, list(plain.fits), forecasts, forced)
    fit, tariff = fits[selected], smooth.result.tariff
    if selected == smooth.name:
        assert isinstance(smooth.observations, Severities)
        mix = claim_mix(smooth.axes, book.exposure, claims, fit.rates, smooth.observations.largest_ratio)
        mix, rows = mix.under_rules(tariff), rate_rows.smooth_rate_rows(smooth)
        anchors = {name: levels.anchor for name, levels in tariff.levels.items()}
    else:
        mix = claim_mix(smooth.axes, book.exposure, claims, fit.rates[book.band_cell])
        rows, anchors = rate_rows.plain_level_rows(book, fit.parts["mean"], 1), {}
    fits[selected] = replace(
        fit,
        converged=fit.converged and all(part.converged for part in mix.parts.values()),
        note=joined(fit.note, *mix_rows.mix_notes(mix)),
    )
    yield "choice", {"is_smooth": selected == smooth.name}
    yield from plain.skipped_rows()
    yield from model_rows.fit_rows(fits, selected, reason, costs.claims.sum())
    yield from model_rows.validation_rows(forecasts)
    yield from rate_rows.term_rows(smooth, mix.whole if selected == smooth.name else None)
    yield from mix_rows.part_rows(mix, book, selected)
    yield from mix_rows.with_mix(rows, mix, book, anchors)


def _work(book: CodedCells, options: Options) -> int:
    return 0 if options["model_search"] == "full" else int(book.band_cell.max()) * (len(options["factors"]) + 1) ** 2


def _is_large(book: CodedCells, options: Options) -> bool:
    levels = sum(map(book.band_count, options["factors"]))
    return options["model_search"] != "full" and max(_work(book, options), levels**3 / 4) > LARGE_WORK


def _why_no_plain_models(book: CodedCells, is_forced: bool, options: Options) -> str | None:
    if sum(map(book.band_count, options["factors"])) > MOST_PLAIN_LEVELS:
        return TOO_MANY_LEVELS
    return TOO_SLOW if not is_forced and _work(book, options) > MOST_WORK else None


def _choose(
    smooth: SmoothModel, fits: dict[str, Fit], readable: list[str], forecasts: model_rows.Forecasts, forced: str
) -> tuple[str, str]:
    """Unless it is forced, a model must read as tables of one and two factors."""
    if forced == "auto" and smooth.is_ruled:
        return smooth.name, noted("only_ruled_model")
    if forced == "auto" and len(fits) == 1:
        return smooth.name, noted("only_fitted_model")
    if forced == "auto" and smooth.needs_controls:
        return smooth.name, noted("only_controlled_model")
    # Giving up curves and maps for bands takes stronger evidence.
    errors = 1 if all(axis.kind == "category" for axis in smooth.axes) else 2
    candidates = {name: fit for name, fit in fits.items() if name in (smooth.name, forced, *readable)}
    return model_rows.choose(candidates, forecasts, forced, errors)


def _beyond_levels(
    book: CodedCells, name: str, fit: Fit, counts: Counts, specification: Specification, options: Options
) -> list[Result]:
    """What a plain model adds to its relativities: pairs where that says it all, or else an adjustment by cell."""
    rest = np.log(fit.rates) - plain_models.main_effects(fit, counts, specification).by_cell(counts.cell_count)
    if np.abs(rest).max() < 1e-6:
        return []
    parts = [(options["factors"], rest)]
    if name == "poisson_interactions":
        effects = fit.parts["mean"].effects[len(specification.factors) :]
        by_pair: dict[tuple[str, ...], Floats] = {}
        for names, each in zip(options["interactions"], effects, strict=True):
            key = tuple(sorted(names, key=options["factors"].index))
            by_pair[key] = by_pair.get(key, 0) + each.coefficients[each.factor.codes]
        parts = [(list(names), values) for names, values in by_pair.items()]
    if all(len(names) == 2 and all(map(book.levels_are_bands, names)) for names, _ in parts):
        return [rate_rows.plain_pair_rows(book, names, values[book.band_cell]) for names, values in parts]
    return [("adjustments", {"cell_id": book.cell_ids, "relativity": np.round(np.exp(rest), 12)[book.band_cell]})]


def _known_rows(book: CodedCells, counts: Counts, known: Iterable[tuple[int, Floats | None]]) -> Iterator[Result]:
    """What a tariff fitted at each year's end would have expected of that year, for `credibility_history`."""
    ids, cell = np.unique(book.cell_ids, return_inverse=True)
    for year, rates in known:
        if rates is not None:
            exposure = plain_models.exposure_in(counts, year)
            rate = divide(sum_by(cell, exposure * rates), sum_by(cell, exposure))
            yield "known_rates", {"year": year, "cell_id": ids[~np.isnan(rate)], "rate": rate[~np.isnan(rate)]}
