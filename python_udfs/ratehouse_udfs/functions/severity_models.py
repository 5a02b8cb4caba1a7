"""The severity of a coverage: its models, the choice, and the mix of claims that joins the rate tables."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ratehouse_udfs.arrays import sum_by
from ratehouse_udfs.choice import plain_models
from ratehouse_udfs.choice.plain_models import PlainModels
from ratehouse_udfs.functions import mix_rows, model_rows, rate_rows
from ratehouse_udfs.functions.coded_cells import CodedCells
from ratehouse_udfs.functions.smooth_models import SmoothModel, plan_of
from ratehouse_udfs.functions.table_function import Result, Rows, fit_function
from ratehouse_udfs.functions.tariff_models import TARIFF_TABLES, Contest, by_book_level, effort_of, start_and_options
from ratehouse_udfs.notes import joined
from ratehouse_udfs.options import Options
from ratehouse_udfs.regression.severity import SEVERITY_MODELS, Costs
from ratehouse_udfs.smooth.claim_mix import ClaimMix, claim_mix
from ratehouse_udfs.smooth.claim_parts import Claims
from ratehouse_udfs.smooth.details import DETAILS
from ratehouse_udfs.smooth.observations import Severities
from ratehouse_udfs.smooth.starts import StartingTables
from ratehouse_udfs.smooth.tariff import Plan
from ratehouse_udfs.tables import Rates


@fit_function(TARIFF_TABLES)
def fit_severity(
    cells: Rows, sums: Rows, pieces: Rows, rules: Rows, overrides: Rows, *rest: Rows | Options
) -> Iterator[Result]:
    given, options = start_and_options(rest)
    if len(sums) and (sums["total"] > 0).any():
        book = CodedCells(cells, pieces, options["tariff_factors"])
        order = ["fit_cell_id", "year", "fold", "bucket", *["is_counted"] * ("is_counted" in sums), "total"]
        yield from by_book_level(_rows(book, sums.sorted_by(*order), rules, overrides, given, options), book)


def _rows(
    book: CodedCells, sums: Rows, rules: Rows, overrides: Rows, given: Rates | None, options: Options
) -> Iterator[Result]:
    claims = mix_rows.claims_of(sums, book)
    is_positive = claims.capped_cost > 0
    costs = model_rows.costs_of(sums.kept(is_positive), claims.cell[is_positive], book.exposure)
    known, set_aside = None, None
    if given and given.tables:
        # Given rates hold the mix of claims already, so it is taken out of them, and is not added again.
        plan = plan_of(book, rules, overrides, options)
        known = _mix_at(given, plan, book, costs, claims)
        tables = (known.whole[axis.name][axis.codes] for axis in plan.axes if axis.name in known.whole)
        set_aside = sum(tables, np.zeros(len(book)))
    smooth = SmoothModel(book, costs, rules, overrides, options, claims.is_counted[is_positive], given, set_aside)
    plain = _plain_models(book, costs, options)
    contest = Contest(smooth, plain, list(plain.fits), options["severity_model"])

    fit, tariff = contest.fits[contest.selected], smooth.result.tariff
    if contest.is_smooth:
        assert isinstance(smooth.observations, Severities)
        mix = known or claim_mix(smooth.axes, book.exposure, claims, fit.rates, smooth.observations.largest_ratio)
        mix = mix.in_bands(tariff, DETAILS[smooth.result.plan.detail].price)
        mix = replace(mix, whole={name: 0 * each for name, each in mix.whole.items()}) if known else mix
        mix, rows = mix.under_rules(tariff), rate_rows.smooth_rate_rows(smooth)
        anchors = {name: levels.anchor for name, levels in tariff.levels.items()}
    else:
        mix = claim_mix(smooth.axes, book.exposure, claims, fit.rates[book.band_cell])
        rows, anchors = rate_rows.plain_level_rows(book, fit.parts["mean"], 1), {}
    converged = fit.converged and all(part.converged for part in mix.parts.values())
    contest.fits[contest.selected] = replace(fit, converged=converged, note=joined(fit.note, *mix_rows.mix_notes(mix)))

    yield from contest.rows(costs.claims.sum())
    yield from rate_rows.term_rows(smooth, mix.whole if contest.is_smooth else None)
    yield from mix_rows.part_rows(mix, book, contest.selected)
    rows = mix_rows.with_mix(rows, mix, book, anchors)
    yield from rate_rows.with_rate_levels(rows, book) if contest.is_smooth else rows


def _mix_at(given: Rates, plan: Plan, book: CodedCells, costs: Costs, claims: Claims) -> ClaimMix:
    data = Severities(costs.cell, costs.fold, costs.claims, costs.total)
    sides = {axis.name: book.side(axis.name) for axis in plan.axes}
    logs = StartingTables(given, plan, sides, data).log_rates(np.arange(len(book)))
    data = replace(data, offset=logs[costs.cell])
    return claim_mix(plan.axes, book.exposure, claims, np.exp(logs + data.log_level()), data.largest_ratio)


def _plain_models(book: CodedCells, costs: Costs, options: Options) -> PlainModels:
    forced, effort = options["severity_model"], effort_of(book, options)
    if why := effort.why_none(forced in SEVERITY_MODELS):
        return PlainModels(skipped=dict.fromkeys(SEVERITY_MODELS, why))
    banded = replace(costs, cell=book.band_cell[costs.cell], cell_exposure=sum_by(book.band_cell, book.exposure))
    validated = [name for name in SEVERITY_MODELS if name in ("gamma", forced) or not effort.is_large]
    return plain_models.plain_severity(banded, list(map(book.on_band_cells, options["factors"])), validated)
