"""The frequency of a coverage: its models, the choice, and the rate tables."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ratehouse_udfs.arrays import Floats, divide, sum_by
from ratehouse_udfs.choice import plain_models
from ratehouse_udfs.choice.plain_models import PlainModels
from ratehouse_udfs.functions import model_rows, rate_rows
from ratehouse_udfs.functions.coded_cells import CodedCells
from ratehouse_udfs.functions.smooth_models import SmoothModel
from ratehouse_udfs.functions.table_function import Result, Rows, fit_function, typed
from ratehouse_udfs.functions.tariff_models import TARIFF_TABLES, Contest, by_book_level, effort_of, start_and_options
from ratehouse_udfs.options import Options
from ratehouse_udfs.regression.counts import Counts, Specification
from ratehouse_udfs.regression.fit import Fit
from ratehouse_udfs.regression.frequency_models import FREQUENCY_MODELS
from ratehouse_udfs.regression.mixed_counts import negative_binomial

FREQUENCY_TABLES = TARIFF_TABLES | {
    "hidden_risk": typed(double="shape"),
    "adjustments": typed(bigint="cell_id", double="relativity"),
    "years": typed(bigint="year", double="coefficient standard_error slope at_year_0"),
    "known_rates": typed(bigint="cell_id year", double="rate"),
}


@fit_function(FREQUENCY_TABLES)
def fit_frequency(
    cells: Rows, histogram: Rows, pieces: Rows, rules: Rows, overrides: Rows, *rest: Rows | Options
) -> Iterator[Result]:
    given, options = start_and_options(rest)
    if len(histogram):
        book = CodedCells(cells, pieces, options["tariff_factors"])
        rows = histogram.sorted_by("fit_cell_id", "year", "fold", "claim_count", "bucket")
        counts = _with_idle_claims(model_rows.counts_of(rows, book.positions(rows), len(book)), book, options)
        if counts.count.any():
            smooth = SmoothModel(book, counts, rules, overrides, options, given=given)
            yield from by_book_level(_rows(book, counts, smooth, options), book)


def _rows(book: CodedCells, counts: Counts, smooth: SmoothModel, options: Options) -> Iterator[Result]:
    forced, effort = options["frequency_model"], effort_of(book, options)
    if why := effort.why_none(forced in FREQUENCY_MODELS):
        plain = PlainModels(skipped={name: why for name in FREQUENCY_MODELS if name != "poisson_interactions"})
        # The tariff stands in for the factors, as an offset.
        banded = replace(counts, exposure=counts.exposure * smooth.fit.rates[counts.cell])
        specification = Specification([])
        risk_shape = negative_binomial(banded, specification).shape
        smooth.fit = replace(smooth.fit, shape=risk_shape)
    else:
        banded = replace(counts, cell=book.band_cell[counts.cell], cell_count=int(book.band_cell.max()) + 1)
        factors = {name: book.on_band_cells(name) for name in options["factors"]}
        specification = plain_models.specification_of(factors, options)
        plain = plain_models.plain_frequency(banded, specification, options, effort.is_large)
        risk_shape = plain.fits["negative_binomial"].shape

    extras = {
        name: _beyond_levels(book, name, fit, banded, specification, options)
        for name, fit in plain.fits.items()
        if name == forced or (name, "folds") in plain.forecasts
    }
    readable = [
        name
        for name, rows in extras.items()
        if len(rows) <= options["max_pairs"] and all(table == "pairs" for table, _ in rows)
    ]
    contest = Contest(smooth, plain, readable, forced)
    yield from contest.rows(counts.risks.sum(), banded.dispersion)
    yield from rate_rows.term_rows(smooth)
    yield "hidden_risk", {"shape": risk_shape}
    yield "years", model_rows.year_rows(banded, specification.factors, banded.dispersion)

    if contest.is_smooth:
        yield from rate_rows.with_rate_levels(rate_rows.smooth_rate_rows(smooth), book)
        yield from _known_rows(book, counts, ((year, smooth.rates_up_to(year)) for year in np.unique(counts.year)))
    else:
        fit = contest.fits[contest.selected]
        table = plain_models.main_effects(fit, banded, specification)
        yield from rate_rows.plain_level_rows(book, table, fit.variance_inflation(banded.dispersion))
        yield from extras[contest.selected]
        known = plain_models.known_rates(banded, specification.factors)
        yield from _known_rows(book, counts, ((year, rates[book.band_cell]) for year, rates in known))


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
