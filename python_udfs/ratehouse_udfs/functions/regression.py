"""Frequency and severity models. A group is a coverage: its cells, and sums of its risks or claims."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ratehouse_udfs.arrays import Floats, sum_by
from ratehouse_udfs.functions import model_rows
from ratehouse_udfs.functions.table_function import Block, Options, Rows, table_function
from ratehouse_udfs.regression.counts import Counts, Specification
from ratehouse_udfs.regression.fit import Fit, Predictor
from ratehouse_udfs.regression.frequency_models import FREQUENCY_MODELS
from ratehouse_udfs.regression.poisson import poisson_on_cells
from ratehouse_udfs.regression.severity import SEVERITY_MODELS, Costs
from ratehouse_udfs.regression.shrinkage import shrunk_levels
from ratehouse_udfs.regression.trees import YARDSTICKS, tree_rates
from ratehouse_udfs.regression.trend import year_effects

ALWAYS_VALIDATED = ("poisson_shrunk", "poisson", "negative_binomial", "poisson_interactions")
# Past these, a quick build leaves out the searches, and then the models that need the whole histogram.
QUICK_SEARCH_WORK = 1_000_000
QUICK_HISTOGRAM_ROWS = 300_000


@table_function(**model_rows.MODEL_COLUMNS)  # type: ignore[arg-type]
def frequency_models(cells: Rows, histogram: Rows, options: Options) -> Iterator[Block]:
    if not len(histogram) or not histogram["claim_count"].any():
        return
    cells = cells.sorted_by("cell_id")
    counts = _counts(cells, histogram.sorted_by("cell_id", "year", "fold", "claim_count", "bucket"))
    specification = _specification(cells, options)
    skipped = _skipped(counts, specification, options)
    fits = {name: model(counts, specification) for name, model in FREQUENCY_MODELS.items() if name not in skipped}
    for name, why in skipped.items():
        if why:
            yield {"kind": "fit", "model": name, "selected": False, "note": why}

    is_full, forced = options["model_search"] == "full", options["frequency_model"]
    validated = [name for name in fits if is_full or name in (*ALWAYS_VALIDATED, forced)]
    rates_of: dict[str, Any] = {name: partial(_rates, FREQUENCY_MODELS[name], specification) for name in validated}
    rates_of["average"] = partial(_rates, FREQUENCY_MODELS["poisson"], Specification([]))
    for name in YARDSTICKS * is_full:
        rates_of[name] = partial(tree_rates, factors=specification.factors, name=name, seed=options["seed"])
    forecasts = model_rows.validate(counts, rates_of)
    selected, reason = model_rows.choose(fits, forecasts, forced)

    yield from model_rows.fit_rows(fits, selected, reason, counts.risks.sum(), counts.dispersion)
    yield from model_rows.validation_rows(forecasts)
    inflation = 1 if selected == "poisson_shrunk" else counts.dispersion
    yield from model_rows.tariff_rows(
        cells, _as_table(fits[selected], counts, specification), fits[selected].rates, inflation
    )
    yield from _calendar_rows(cells, counts, specification)


@table_function(**model_rows.MODEL_COLUMNS)  # type: ignore[arg-type]
def severity_models(cells: Rows, sums: Rows, options: Options) -> Iterator[Block]:
    if not len(sums):
        return
    cells, sums = cells.sorted_by("cell_id"), sums.sorted_by("cell_id", "year", "fold")
    totals = (sums[name].astype(float) for name in ("claims", "total", "squares", "logs", "squared_logs"))
    costs = Costs(
        np.searchsorted(cells["cell_id"], sums["cell_id"]), sums["fold"], sums["year"], *totals, cells["exposure"]
    )  # type: ignore[call-arg]
    factors = model_rows.factors_of(cells, options["severity_factors"], options)
    fits = {name: model(costs, factors) for name, model in SEVERITY_MODELS.items()}
    rates_of: dict[str, Any] = {
        name: partial(_balanced_costs, model, factors) for name, model in SEVERITY_MODELS.items()
    }
    forecasts = model_rows.validate(
        costs, rates_of | {"average": partial(_balanced_costs, SEVERITY_MODELS["gamma"], [])}
    )
    selected, reason = model_rows.choose(fits, forecasts, options["severity_model"])
    yield from model_rows.fit_rows(fits, selected, reason, costs.claims.sum())
    yield from model_rows.validation_rows(forecasts)
    table = fits[selected].parts["mean"]
    yield from model_rows.tariff_rows(cells, table, np.exp(table.by_cell(len(cells))))


def _counts(cells: Rows, rows: Rows) -> Counts:
    return Counts(
        cell=np.searchsorted(cells["cell_id"], rows["cell_id"]),
        count=rows["claim_count"].astype(float),
        exposure=rows["reported_exposure"] / rows["risks"],
        risks=rows["risks"].astype(float),
        fold=rows["fold"],
        year=rows["year"],
        bucket=rows["bucket"].astype(np.int64),
        cell_count=len(cells),
    )


def _specification(cells: Rows, options: Options) -> Specification:
    pairs = [model_rows.factors_of(cells, pair, options) for pair in options["interactions"]]
    return Specification(
        model_rows.factors_of(cells, options["factors"], options),
        model_rows.factors_of(cells, options["zero_factors"], options),
        [first.crossed(second) for first, second in pairs],
    )


def _skipped(counts: Counts, specification: Specification, options: Options) -> dict[str, str | None]:
    """The models left out, each with its reason; None for one that does not apply."""
    skipped: dict[str, str | None] = {} if specification.interactions else {"poisson_interactions": None}
    levels = sum(len(factor.levels) for factor in specification.factors)
    costly = []
    if levels * max(counts.cell_count, levels**2 / 4) > QUICK_SEARCH_WORK:
        costly += ["poisson_merged"]
    if len(specification.factors) ** 2 * counts.cell_count > QUICK_SEARCH_WORK:
        costly += ["poisson_stepwise"]
    if len(counts.pooled.cell) > QUICK_HISTOGRAM_ROWS:
        costly += [
            name for name in FREQUENCY_MODELS if name.startswith(("zero", "hurdle")) or name.endswith("two_step")
        ]
    if options["model_search"] != "full":
        why = "skipped to keep the build quick: --set model_search=full fits it"
        skipped |= {name: why for name in costly if name != options["frequency_model"]}
    return skipped


def _rates(model: Any, specification: Specification, counts: Counts) -> Floats:
    """As the tariff would use them: rebalanced to the claims that they were fitted on."""
    rates = model(counts, specification).rates
    return rates * counts.cell_claims.sum() / (rates @ counts.cell_exposure)


def _balanced_costs(model: Any, factors: Any, costs: Costs) -> Floats:
    rates = model(costs, factors).rates
    return rates * costs.total.sum() / (rates[costs.cell] @ costs.claims)


def _as_table(fit: Fit, counts: Counts, specification: Specification) -> Predictor:
    """Main effects. A model with a zero part has none that give its mean, so they are fitted to its rates."""
    mean = fit.parts["mean"]
    if "zero" in fit.parts:
        mean, _, _ = poisson_on_cells(specification.factors, counts.cell_exposure, fit.rates * counts.cell_exposure)
    return replace(mean, effects=mean.effects[: len(specification.factors)])


def _calendar_rows(cells: Rows, counts: Counts, specification: Specification) -> Iterator[Block]:
    years, effects, errors, slope, level = year_effects(counts, specification.factors)
    errors = errors * np.sqrt(counts.dispersion)
    yield {
        "kind": "year",
        "year": years,
        "coefficient": effects,
        "standard_error": errors,
        "rate": slope,
        "expected": level,
    }
    # What a tariff fitted at each year's end would have expected of that year, for `credibility_history`.
    for year in years:
        past = counts.where(counts.year <= year)
        exposed = sum_by(past.cell, past.year == year, len(cells)) > 0
        if past.count.any():
            rates = shrunk_levels(specification.factors, past.cell_exposure, past.cell_claims, 1)
            yield {"kind": "known", "year": year, "cell_id": cells["cell_id"][exposed], "rate": rates[exposed]}
