"""The models that are fitted on cells: which a build can afford, their fits, and their forecasts."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ratehouse_udfs.arrays import Floats, sum_by
from ratehouse_udfs.choice.rules import Forecasts, validate
from ratehouse_udfs.notes import Note, noted
from ratehouse_udfs.options import Options
from ratehouse_udfs.regression.counts import Counts, Specification
from ratehouse_udfs.regression.design import Factor
from ratehouse_udfs.regression.fit import Fit, Predictor
from ratehouse_udfs.regression.frequency_models import FREQUENCY_MODELS
from ratehouse_udfs.regression.poisson import poisson_on_cells
from ratehouse_udfs.regression.severity import SEVERITY_MODELS, Costs
from ratehouse_udfs.regression.shrinkage import shrunk_levels
from ratehouse_udfs.regression.trees import YARDSTICKS, tree_rates

ALWAYS_VALIDATED = ("poisson_shrunk", "poisson", "negative_binomial", "poisson_interactions")
MOST_PLAIN_LEVELS = 1000
# Past these, a quick build leaves out the searches, and then the models that need the whole histogram.
QUICK_SEARCH_WORK = 1_000_000
QUICK_HISTOGRAM_ROWS = 300_000
# Cells times terms squared, or the like in levels.
# Past the first a quick build validates one plain model, and past the second fits none.
LARGE_WORK, MOST_WORK = 2_000_000, 40_000_000
TOO_SLOW = noted("too_slow")


@dataclass(frozen=True)
class Effort:
    """What the plain models would cost, on a book of so many bands and cells of bands."""

    levels: int
    cells: int
    options: Options

    @property
    def work(self) -> int:
        return self.cells * (len(self.options["factors"]) + 1) ** 2

    @property
    def is_large(self) -> bool:
        return self.options["model_search"] != "full" and max(self.work, self.levels**3 / 4) > LARGE_WORK

    def why_none(self, is_forced: bool) -> Note | None:
        if self.levels > MOST_PLAIN_LEVELS:
            return noted("too_many_plain_levels", levels=MOST_PLAIN_LEVELS)
        is_wanted = is_forced or self.options["model_search"] == "full"
        return TOO_SLOW if self.work > MOST_WORK and not is_wanted else None


@dataclass(frozen=True)
class PlainModels:
    fits: dict[str, Fit] = field(default_factory=dict)
    forecasts: Forecasts = field(default_factory=dict)
    skipped: dict[str, Note] = field(default_factory=dict)
    """Each with its reason."""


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
    return PlainModels(fits, validate(counts, rates_of), skipped)


def plain_severity(
    costs: Costs, factors: Sequence[Factor], validated: Sequence[str] = (*SEVERITY_MODELS,)
) -> PlainModels:
    fits = {name: model(costs, factors) for name, model in SEVERITY_MODELS.items()}
    rates_of = {name: partial(_costs, SEVERITY_MODELS[name], factors) for name in validated}
    return PlainModels(fits, validate(costs, rates_of))


def average_forecasts(data: Counts | Costs) -> Forecasts:
    """Of the model that has no factors."""

    def average(known: Counts | Costs) -> Floats:
        if isinstance(known, Costs):
            return np.full(len(known.cell_exposure), known.total.sum() / known.claims.sum())
        return np.full(known.cell_count, known.risks @ known.count / (known.risks @ known.exposure))

    return validate(data, {"average": average})  # type: ignore[type-var]


def main_effects(fit: Fit, counts: Counts, specification: Specification) -> Predictor:
    """A model with a zero part has none that give its mean, so they are fitted to its rates."""
    mean = fit.parts["mean"]
    if "zero" in fit.parts:
        mean, _, _ = poisson_on_cells(specification.factors, counts.cell_exposure, fit.rates * counts.cell_exposure)
    return replace(mean, effects=mean.effects[: len(specification.factors)])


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
