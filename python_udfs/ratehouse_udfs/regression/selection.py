"""Poisson models found by search: factors chosen stepwise, and levels merged."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import chdtri

from ratehouse_udfs.regression.counts import Counts, Specification, poisson_deviance
from ratehouse_udfs.regression.design import Factor
from ratehouse_udfs.regression.fit import Fit
from ratehouse_udfs.regression.poisson import poisson, poisson_on_cells

MERGE_BELOW = float(chdtri(1, 0.05))


def _deviance_and_width(counts: Counts, factors: Sequence[Factor]) -> tuple[float, int]:
    mean, design, solution = poisson_on_cells(factors, counts.cell_exposure, counts.cell_claims)
    expected = np.exp(mean.by_cell(counts.cell_count)) * counts.cell_exposure
    # A candidate that does not converge is never preferred.
    return float(poisson_deviance(counts.cell_claims, expected).sum()) if solution.converged else np.inf, design.width


def poisson_stepwise(counts: Counts, specification: Specification) -> Fit:
    """From all the factors, drop or restore the one that lowers AIC most, until none does."""
    factors, known = specification.factors, {}

    def aic(chosen: frozenset[int]) -> float:
        if chosen not in known:
            deviance, width = _deviance_and_width(counts, [factors[each] for each in sorted(chosen)])
            known[chosen] = round(deviance + 2 * width, 6)
        return known[chosen]

    chosen, steps = frozenset(range(len(factors))), []
    while factors:
        best = min(range(len(factors)), key=lambda each: aic(chosen ^ {each}))
        if (change := aic(chosen ^ {best}) - aic(chosen)) >= 0:
            break
        steps.append((f"{'dropped' if best in chosen else 'restored'} {factors[best].name}", change))
        chosen ^= {best}
    return replace(poisson(counts, Specification([factors[each] for each in sorted(chosen)])), steps=steps)


def poisson_merged(counts: Counts, specification: Specification) -> Fit:
    """Merge the two closest levels of a factor, for as long as the likelihood ratio cannot tell them apart."""
    factors, steps = list(specification.factors), []
    deviance, _ = _deviance_and_width(counts, factors)
    while closest := _closest_levels(counts, factors):
        position, kept, absorbed = closest
        factor = factors[position]
        tried = [*factors[:position], factor.merged(kept, absorbed), *factors[position + 1 :]]
        tried_deviance, _ = _deviance_and_width(counts, tried)
        if tried_deviance - deviance > MERGE_BELOW:
            break
        steps.append(
            (f"merged {factor.name} {factor.levels[absorbed]} into {factor.levels[kept]}", tried_deviance - deviance)
        )
        factors, deviance = tried, tried_deviance
    return replace(poisson(counts, Specification(factors)), steps=steps)


def _closest_levels(counts: Counts, factors: Sequence[Factor]) -> tuple[int, int, int] | None:
    """By Wald's statistic, which needs no refit. Bands merge only with their neighbours."""
    mean, design, solution = poisson_on_cells(factors, counts.cell_exposure, counts.cell_claims)
    covariance, pairs = np.pad(solution.covariances[0], (0, 1)), []
    for position, (factor, effect, columns) in enumerate(zip(factors, mean.effects, design.columns, strict=True)):
        levels = np.unique(factor.tied_to)
        first, second = (
            (levels[:-1], levels[1:]) if factor.is_ordered else levels[np.array(np.triu_indices(len(levels), 1))]
        )
        a, b = columns[first], columns[second]
        variance = covariance[a, a] + covariance[b, b] - 2 * covariance[a, b]
        claimless = factor.totals(counts.cell_claims) == 0
        variance = variance + claimless[first] + claimless[second]
        wald = np.round(
            (effect.coefficients[first] - effect.coefficients[second]) ** 2 / np.maximum(variance, 1e-12), 8
        )
        if len(wald):
            pairs.append((wald.min(), position, int(first[wald.argmin()]), int(second[wald.argmin()])))
    return min(pairs)[1:] if pairs and solution.converged else None
