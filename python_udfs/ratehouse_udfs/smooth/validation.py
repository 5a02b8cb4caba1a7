"""The tariff on contracts that it did not see. Each fold finds its own strengths and pairs, so none flatters it."""

from dataclasses import dataclass, replace

import numpy as np

from ratehouse_udfs.arrays import Floats
from ratehouse_udfs.smooth import inference
from ratehouse_udfs.smooth.observations import Observations
from ratehouse_udfs.smooth.tariff import Plan, Tariff, fit_tariff
from ratehouse_udfs.smooth.terms import Term

Names = tuple[str, ...]


@dataclass(frozen=True)
class ValidatedTariff:
    plan: Plan
    tariff: Tariff
    errors: dict[Term, Floats]
    """Of a pair's entries, or of a level's distance from its anchor."""
    freedom: dict[Term, float]
    held_log_rates: Floats
    """By row. NaN where the other folds have no claim to fit on."""
    gains: dict[Names, Floats]
    """By fold: the deviance that each term saved. It is 0 in a fold that left the term out."""
    folds_converged: bool
    lost_pairs: int = 0
    """How many found pairs were given up."""


def validated_tariff(plan: Plan, data: Observations) -> ValidatedTariff:
    """Found pairs stay only if, together, they gain out of fold."""
    result = _validated(plan, data)
    named = [set(each) for each in plan.named_pairs]
    found = [term for term in result.tariff.tables if len(term.axes) == 2 and set(term.names) not in named]
    gain = sum(gains.sum() for names, gains in result.gains.items() if len(names) == 2 and set(names) not in named)
    if found and round(gain, 6) <= 0:
        return replace(_validated(replace(plan, most_pairs=0), data), lost_pairs=len(found))
    return result


def _validated(plan: Plan, data: Observations) -> ValidatedTariff:
    tariff, solution = fit_tariff(plan, data)
    anchors = {term: tariff.levels[term.names[0]].anchor for term in tariff.tables if len(term.axes) == 1}
    errors = {term: inference.standard_errors(solution, term, anchors.get(term)) for term in tariff.tables}
    freedom = {term: inference.freedom(solution, term) for term in tariff.tables}
    maps = {
        term.names[0]: solution.strengths.get(
            term, term.prior.first_strengths * np.eye(len(term.prior.first_strengths))[0]
        )
        for term in anchors
        if term.axes[0].kind == "place"
    }
    del solution

    folds, log_rates, converged = np.unique(data.fold), np.full(len(data.cell), np.nan), True
    gains: dict[Names, Floats] = {}
    for number, fold in enumerate(folds):
        is_held = data.fold == fold
        if data.outcome[~is_held].any():
            other, solution = fit_tariff(replace(plan, first_strengths=maps), data.where(~is_held))
            log_rates[is_held], converged = other.log_rates(data.cell[is_held]), converged and other.converged
            for term, gain in inference.gains(solution, data.where(is_held)).items():
                gains.setdefault(term.names, np.zeros(len(folds)))[number] = gain
            del solution
    return ValidatedTariff(plan, tariff, errors, freedom, log_rates, gains, converged)
