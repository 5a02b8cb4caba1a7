"""Credibility inside the tariff: thin levels lean on their factor's mean, and thin cells on their levels."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ratehouse_udfs.arrays import Floats, first_reason, sum_by
from ratehouse_udfs.notes import noted
from ratehouse_udfs.regression.counts import Counts, Specification, poisson_deviance
from ratehouse_udfs.regression.design import Design, Factor, base_level, every_level, same_levels
from ratehouse_udfs.regression.fit import LOWEST_SHRINKAGE, NO_CLAIMS, Effect, Fit, Predictor
from ratehouse_udfs.regression.newton import FAINT_PENALTY, Solution
from ratehouse_udfs.regression.poisson import poisson_fit, solve_poisson

ROUNDS = 8
# Expected claims at which a cell's own experience counts for half. Infinity leaves cells to their levels.
CELL_STRENGTHS = np.array([np.inf, 300, 100, 50, 20, 10, 5, 2])


def shrink_levels(
    design: Design, solve: Callable[[Floats, Floats | None], Solution], dispersion: float
) -> tuple[Solution, Floats, float]:
    """Levels as random effects, with each factor's variance estimated from the data (Schall, 1991).

    Returns the solution, the ridge penalties that it implies, and the effective number of parameters.
    """
    variances, start = np.full(len(design.factors), 0.1), None
    for _ in range(ROUNDS):
        sizes = [len(columns) for columns in design.columns]
        penalty = np.concatenate([[FAINT_PENALTY], np.repeat(dispersion / variances, sizes)])
        solution = solve(penalty, start)
        start, freedom = solution.coefficients[0], 1 - penalty * np.diag(solution.covariances[0])
        variances = np.array([(start[own] @ start[own]) / max(freedom[own].sum(), 1e-9) for own in design.columns])
        variances = np.clip(variances, 1e-6, 4)
    return solution, penalty, float(freedom.sum())


def rebased(design: Design, solution: Solution, dispersion: float, exposure: Floats, claims: Floats) -> Predictor:
    """The same fit, stated against the usual base levels."""
    values, covariance = solution.coefficients[0], solution.covariances[0] * dispersion
    effects, bases = [], [0]
    for factor, own in zip(design.factors, design.columns, strict=True):
        base = own[base_level(factor, exposure, claims)]
        variance = covariance[own, own] + covariance[base, base] - 2 * covariance[own, base]
        claimless, logs = factor.totals(claims) == 0, values[own] - values[base]
        notes = first_reason((claimless, NO_CLAIMS), (own == base, noted("base")))
        effects.append(Effect(factor, logs, np.sqrt(np.where((own == base) | claimless, np.nan, variance)), notes))
        bases.append(base)
    return Predictor(float(values[bases].sum()), float(np.sqrt(covariance[np.ix_(bases, bases)].sum())), effects)


def shrunk_levels(factors: Sequence[Factor], exposure: Floats, claims: Floats, dispersion: float) -> Floats:
    """Rates by cell. They are NaN if the fit does not converge."""
    design = every_level(factors, len(exposure))
    solution, _, _ = shrink_levels(design, lambda *rest: solve_poisson(design, exposure, claims, *rest), dispersion)
    return np.exp(design.matrix @ solution.coefficients[0]) * (1 if solution.converged else np.nan)


def poisson_shrunk(counts: Counts, specification: Specification) -> Fit:
    factors, exposure, claims = specification.factors, counts.cell_exposure, counts.cell_claims
    design = every_level(factors, counts.cell_count)
    solution, penalty, parameters = shrink_levels(
        design, lambda *rest: solve_poisson(design, exposure, claims, *rest), counts.dispersion
    )
    mean = rebased(design, solution, counts.dispersion, exposure, claims)
    rates, note = np.exp(mean.by_cell(counts.cell_count)), None
    if len(factors) > 1:
        group = same_levels(factors, counts.cell_count)
        strength = _cell_strength(counts, design, penalty, solution.coefficients[0], group)
        expected = sum_by(group, rates * exposure)
        rates = rates * _adjustment(sum_by(group, claims), expected, strength)[group]
        parameters += float((expected / (expected + strength)).sum())
        note = noted("cell_credibility", strength=strength) if np.isfinite(strength) else None
    return replace(poisson_fit(counts, mean, rates, parameters, solution.converged), note=note, is_shrunk=True)


def _adjustment(claims: Floats, expected: Floats, strength: float) -> Floats:
    return np.maximum(1 + (claims - expected) / (expected + strength), LOWEST_SHRINKAGE)


def _cell_strength(counts: Counts, design: Design, penalty: Floats, start: Floats, group: np.ndarray) -> float:
    """The strength that best predicts each fold from the others."""
    deviances = np.zeros(len(CELL_STRENGTHS))
    for held_claims, held_exposure in zip(*counts.by_fold(), strict=True):
        claims, exposure = counts.cell_claims - held_claims, np.maximum(counts.cell_exposure - held_exposure, 0)
        exposure[exposure < 1e-9] = 0
        if held_exposure.any() and claims.any():
            if not (solution := solve_poisson(design, exposure, claims, penalty, start)).converged:
                continue
            rates = np.exp(design.matrix @ solution.coefficients[0])
            seen = sum_by(group, claims), sum_by(group, rates * exposure)
            held, expected = sum_by(group, held_claims), sum_by(group, rates * held_exposure)
            deviances += [poisson_deviance(held, expected * _adjustment(*seen, each)).sum() for each in CELL_STRENGTHS]
    # A table of levels is easier to read than one of cells, so cells must earn their place.
    deviances[1:] += 2 * counts.dispersion
    return float(CELL_STRENGTHS[np.argmin(np.round(deviances, 6))])
