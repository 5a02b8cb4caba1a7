"""The tariff on contracts that it did not see. Each fold repeats all that is done to the published one."""

from dataclasses import dataclass, field

import numpy as np

from ratehouse_udfs.arrays import Floats
from ratehouse_udfs.smooth import inference
from ratehouse_udfs.smooth.details import USUAL_DETAIL
from ratehouse_udfs.smooth.observations import Observations
from ratehouse_udfs.smooth.tariff import Fitting, Grids, Plan, Tariff
from ratehouse_udfs.smooth.terms import Term

Names = tuple[str, ...]


@dataclass(frozen=True)
class Alternative:
    """The tariff of one detail."""

    rows: int
    terms: int
    held_log_rates: Floats


@dataclass(frozen=True)
class ValidatedTariff:
    plan: Plan
    tariff: Tariff
    errors: dict[Term, Floats]
    """Of a level's distance from its anchor, or of an entry of several factors."""
    freedom: dict[Term, float]
    held_log_rates: Floats
    """By row. NaN where the other folds have no claim to fit on."""
    gains: dict[Names, Floats]
    """By fold: the deviance that each term saved. It is 0 in a fold that left the term out."""
    folds_converged: bool
    lost_pairs: int
    """How many pairs the usual detail has, and this one has not."""
    details: dict[int, Alternative] = field(default_factory=dict)


def validated_tariff(plan: Plan, data: Observations) -> ValidatedTariff:
    pooled = data.pooled()
    grids = Grids.of(plan, pooled)
    fitting = Fitting(plan, pooled, grids)
    tariffs = {detail: fitting.tariff(detail) for detail in range(1, max(plan.detail, USUAL_DETAIL) + 1)}
    tariff, start = tariffs[plan.detail], fitting.first.as_start().without_breaks()
    errors, freedom = inference.described(fitting.stage(plan.detail), tariff)
    # Two design matrices at once would double the peak of memory.
    del fitting

    folds, converged = np.unique(data.fold), True
    log_rates = {detail: np.full(len(data.cell), np.nan) for detail in tariffs}
    gains: dict[Names, Floats] = {}
    for number, fold in enumerate(folds):
        known, held = pooled.where(pooled.fold != fold), data.where(is_held := data.fold == fold)
        if known.outcome.any():
            fitting = Fitting(plan, known, grids, start)
            own = {detail: fitting.tariff(detail) for detail in tariffs}
            for detail, each in own.items():
                log_rates[detail][is_held] = each.log_rates(held.cell) + held.given
            converged = converged and own[plan.detail].converged
            for term, gain in inference.gains(fitting.stage(plan.detail), own[plan.detail], held).items():
                gains.setdefault(term.names, np.zeros(len(folds)))[number] = gain
            del fitting

    details = {detail: Alternative(each.rows, each.terms, log_rates[detail]) for detail, each in tariffs.items()}
    lost = len(tariffs[USUAL_DETAIL].tables.keys() - tariff.tables.keys())
    return ValidatedTariff(plan, tariff, errors, freedom, log_rates[plan.detail], gains, converged, lost, details)


def gain_error(gains: Floats) -> float:
    """Of their total, from the spread between folds."""
    return float(np.sqrt(len(gains)) * gains.std(ddof=1))
