"""The tariff on contracts that it did not see. Each fold finds its own strengths and pairs, so none flatters it."""

from dataclasses import dataclass, replace

import numpy as np

from ratehouse_udfs.arrays import Floats
from ratehouse_udfs.smooth import inference
from ratehouse_udfs.smooth.observations import Observations
from ratehouse_udfs.smooth.places import SURFACES
from ratehouse_udfs.smooth.priors import FIRST_VARIANCE
from ratehouse_udfs.smooth.tariff import Plan, Tariff, fit_tariff
from ratehouse_udfs.smooth.terms import Term

Names = tuple[str, ...]
# A gain is clear past this much deviance, and this many of its errors.
CLEAR_GAIN, CLEAR_ERRORS = 30, 3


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
    lost_pairs: int
    """How many found pairs were given up."""


def validated_tariff(plan: Plan, data: Observations) -> ValidatedTariff:
    """A found pair stays if its own gain out of fold is clear. The others stay only if they gain together."""
    tariff, errors, freedom, maps = _described(plan, data)
    log_rates, gains, converged = _out_of_fold(replace(plan, first_strengths=maps), data)
    clear = {names for names, each in gains.items() if each.sum() > max(CLEAR_GAIN, CLEAR_ERRORS * gain_error(each))}
    kept = clear | {names for pair in plan.named_pairs for names in (pair, pair[::-1])}
    weak = [term for term in tariff.tables if len(term.axes) == 2 and term.names not in kept]
    together = sum(each.sum() for names, each in gains.items() if len(names) == 2 and names not in kept)
    lost = len(weak) if round(together, 6) <= 0 else 0
    if lost:
        tariff, errors, freedom, _ = _described(replace(plan, first_strengths=maps, findable_pairs=clear), data)
    return ValidatedTariff(plan, tariff, errors, freedom, log_rates, gains, converged, lost)


def gain_error(gains: Floats) -> float:
    """Of their total, from the spread between folds."""
    return float(np.sqrt(len(gains)) * gains.std(ddof=1))


def _described(
    plan: Plan, data: Observations
) -> tuple[Tariff, dict[Term, Floats], dict[Term, float], dict[str, Floats]]:
    """The tariff, its terms' errors and freedom, and the strengths of its maps."""
    tariff, solution = fit_tariff(plan, data)
    anchors = {term: tariff.levels[term.names[0]].anchor for term in tariff.tables if len(term.axes) == 1}
    errors = {term: inference.standard_errors(solution, term, anchors.get(term)) for term in tariff.tables}
    freedom = {term: inference.freedom(solution, term) for term in tariff.tables}
    # A map that came out flat is tried again with the usual surface alone.
    usual = np.eye(len(SURFACES))[0] * FIRST_VARIANCE
    maps = {term.names[0]: solution.strengths.get(term, usual) for term in anchors if term.axes[0].kind == "place"}
    return tariff, errors, freedom, maps


def _out_of_fold(plan: Plan, data: Observations) -> tuple[Floats, dict[Names, Floats], bool]:
    folds, log_rates, converged = np.unique(data.fold), np.full(len(data.cell), np.nan), True
    gains: dict[Names, Floats] = {}
    for number, fold in enumerate(folds):
        is_held = data.fold == fold
        if data.outcome[~is_held].any():
            tariff, solution = fit_tariff(plan, data.where(~is_held))
            log_rates[is_held], converged = tariff.log_rates(data.cell[is_held]), converged and tariff.converged
            for term, gain in inference.gains(solution, data.where(is_held)).items():
                gains.setdefault(term.names, np.zeros(len(folds)))[number] = gain
            del solution
    return log_rates, gains, converged
