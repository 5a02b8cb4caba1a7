"""The models that are fitted on cells: which a build can afford, their fits, and their forecasts."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ratehouse_udfs.arrays import Floats, Integers, sum_by
from ratehouse_udfs.functions import model_rows
from ratehouse_udfs.functions.options import Options
from ratehouse_udfs.functions.table_function import Block, Result, Rows
from ratehouse_udfs.notes import noted
from ratehouse_udfs.regression.counts import Counts, Specification
from ratehouse_udfs.regression.design import Factor
from ratehouse_udfs.regression.fit import Fit, Predictor
from ratehouse_udfs.regression.frequency_models import FREQUENCY_MODELS
from ratehouse_udfs.regression.poisson import poisson_on_cells
from ratehouse_udfs.regression.severity import SEVERITY_MODELS, Costs
from ratehouse_udfs.regression.shrinkage import shrunk_levels
from ratehouse_udfs.regression.trees import YARDSTICKS, tree_rates
from ratehouse_udfs.regression.trend import year_effects
from ratehouse_udfs.regression.validation import Experience

ALWAYS_VALIDATED = ("poisson_shrunk", "poisson", "negative_binomial", "poisson_interactions")
MOST_PLAIN_LEVELS = 1000
# Past these, a quick build leaves out the searches, and then the models that need the whole histogram.
QUICK_SEARCH_WORK = 1_000_000
QUICK_HISTOGRAM_ROWS = 300_000
TOO_SLOW = noted("too_slow")


@dataclass(frozen=True)
class PlainModels:
    fits: dict[str, Fit] = field(default_factory=dict)
    forecasts: model_rows.Forecasts = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)
    """Each with its reason."""

    def skipped_rows(self) -> Iterator[Result]:
        for name, why in self.skipped.items():
            yield "fits", {"model": name, "selected": False, "note": why}


def counts_of(rows: Rows, cell: Integers, cell_count: int) -> Counts:
    return Counts(
        cell=cell,
        count=rows["claim_count"].astype(float),
        exposure=rows["reported_exposure"] / rows["risks"],
        risks=rows["risks"].astype(float),
        fold=rows["fold"],
        year=rows["year"],
        bucket=rows["bucket"].astype(np.int64),
        cell_count=cell_count,
    )


def costs_of(rows: Rows, cell: Integers, cell_exposure: Floats) -> Costs:
    claims, total, squares, logs, squared_logs = (
        rows[name].astype(float) for name in ("claims", "total", "squares", "logs", "squared_logs")
    )
    return Costs(cell, rows["fold"], rows["year"], claims, total, squares, logs, squared_logs, cell_exposure)


def specification_of(factors: dict[str, Factor], options: Options) -> Specification:
    return Specification(
        [factors[name] for name in options["factors"]],
        [factors[name] for name in options["zero_factors"]],
        [factors[first].crossed(factors[second]) for first, second in options["interactions"]],
    )


def plain_frequency(
    counts: Counts, specification: Specification, options: Options, is_large: bool = False
) -> PlainModels:
    """On a large book the shrunk model is left out, and only Poisson's is validated."""
    is_full, forced = options["model_search"] == "full", options["frequency_model"]
    costly = [] if is_full else _costly(counts, specification) + ["poisson_shrunk"] * is_large
    skipped = {name: TOO_SLOW for name in costly if name != forced}
    fits = {
        name: model(counts, specification)
        for name, model in FREQUENCY_MODELS.items()
        if name not in skipped and (name != "poisson_interactions" or specification.interactions)
    }
    validated = [name for name in fits if is_full or name in (*(["poisson"] if is_large else ALWAYS_VALIDATED), forced)]
    rates_of = {name: partial(_rates, FREQUENCY_MODELS[name], specification) for name in validated}
    for name in YARDSTICKS * is_full:
        rates_of[name] = partial(tree_rates, factors=specification.factors, name=name, seed=options["seed"])
    return PlainModels(fits, model_rows.validate(counts, rates_of), skipped)


def plain_severity(
    costs: Costs, factors: Sequence[Factor], validated: Sequence[str] = (*SEVERITY_MODELS,)
) -> PlainModels:
    fits = {name: model(costs, factors) for name, model in SEVERITY_MODELS.items()}
    rates_of = {name: partial(_costs, SEVERITY_MODELS[name], factors) for name in validated}
    return PlainModels(fits, model_rows.validate(costs, rates_of))


def average_forecasts(data: Experience) -> model_rows.Forecasts:
    """Of the model that has no factors."""

    def average(known: Counts | Costs) -> Floats:
        if isinstance(known, Costs):
            return np.full(len(known.cell_exposure), known.total.sum() / known.claims.sum())
        return np.full(known.cell_count, known.risks @ known.count / (known.risks @ known.exposure))

    return model_rows.validate(data, {"average": average})


def main_effects(fit: Fit, counts: Counts, specification: Specification) -> Predictor:
    """A model with a zero part has none that give its mean, so they are fitted to its rates."""
    mean = fit.parts["mean"]
    if "zero" in fit.parts:
        mean, _, _ = poisson_on_cells(specification.factors, counts.cell_exposure, fit.rates * counts.cell_exposure)
    return replace(mean, effects=mean.effects[: len(specification.factors)])


def year_rows(counts: Counts, factors: Sequence[Factor], dispersion: float) -> Block:
    years, effects, errors, slope, level = year_effects(counts, factors)
    errors = errors * np.sqrt(dispersion)
    return {"year": years, "coefficient": effects, "standard_error": errors, "slope": slope, "at_year_0": level}


def known_rates(counts: Counts, factors: Sequence[Factor]) -> Iterator[tuple[int, Floats]]:
    """By cell, what a tariff fitted at each year's end would have expected."""
    for year in np.unique(counts.year):
        past = counts.where(counts.year <= year)
        if past.count.any():
            yield year, shrunk_levels(factors, past.cell_exposure, past.cell_claims, 1)


def exposure_in(counts: Counts, year: int) -> Floats:
    return sum_by(counts.cell, counts.risks * counts.exposure * (counts.year == year), counts.cell_count)


def _costly(counts: Counts, specification: Specification) -> list[str]:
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
    return costly


def _rates(model: Callable[[Counts, Specification], Fit], specification: Specification, counts: Counts) -> Floats:
    """As the tariff would use them: rebalanced to the claims that they were fitted on."""
    rates = model(counts, specification).rates
    return rates * counts.cell_claims.sum() / (rates @ counts.cell_exposure)


def _costs(model: Callable[[Costs, Sequence[Factor]], Fit], factors: Sequence[Factor], costs: Costs) -> Floats:
    rates = model(costs, factors).rates
    return rates * costs.total.sum() / (rates[costs.cell] @ costs.claims)
