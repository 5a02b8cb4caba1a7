"""The Poisson regression. Claims and exposure by cell are all that it needs."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ratehouse_udfs.arrays import Floats
from ratehouse_udfs.regression import likelihoods
from ratehouse_udfs.regression.counts import Counts, Specification, poisson_deviance
from ratehouse_udfs.regression.design import Design, Factor, against_base
from ratehouse_udfs.regression.fit import Fit, Predictor, predictor
from ratehouse_udfs.regression.newton import FAINT_PENALTY, Solution, maximise


def solve_poisson(
    design: Design,
    exposure: Floats,
    claims: Floats,
    penalty: Floats | float = FAINT_PENALTY,
    start: Floats | None = None,
) -> Solution:
    cell = np.flatnonzero(exposure > 0)
    observed, offset = likelihoods.Observed(claims[cell]), np.log(exposure[cell])
    if start is None:
        start = np.zeros(design.width)
        start[0] = np.log(max(claims[cell].sum(), 0.5) / max(exposure.sum(), 1e-9))
    return maximise(
        lambda log_rate: likelihoods.poisson(observed, log_rate + offset),
        [design],
        [start],
        cell,
        np.ones(len(cell)),
        penalty,
    )


def poisson_on_cells(factors: Sequence[Factor], exposure: Floats, claims: Floats) -> tuple[Predictor, Design, Solution]:
    design, informs = against_base(factors, exposure, claims)
    solution = solve_poisson(design, exposure * informs, claims)
    return predictor(design, solution.coefficients[0], solution.covariances[0], exposure, claims), design, solution


def poisson_fit(counts: Counts, mean: Predictor, rates: Floats, parameters: float, converged: bool, **more: Any) -> Fit:
    """Scores rates on the risks themselves, so that the likelihood compares with the other count models'."""
    expected = np.maximum(rates[counts.cell] * counts.exposure, 1e-300)
    likelihood = likelihoods.poisson(likelihoods.Observed(counts.count), np.log(expected)).value @ counts.risks
    deviance = poisson_deviance(counts.count, expected) @ counts.risks
    return Fit({"mean": mean}, rates, float(likelihood), parameters, float(deviance), converged, **more)


def poisson(counts: Counts, specification: Specification) -> Fit:
    mean, design, solution = poisson_on_cells(specification.factors, counts.cell_exposure, counts.cell_claims)
    return poisson_fit(counts, mean, np.exp(mean.by_cell(counts.cell_count)), design.width, solution.converged)


def poisson_interactions(counts: Counts, specification: Specification) -> Fit:
    exposure, claims = counts.cell_exposure, counts.cell_claims
    factors = [*specification.factors, *specification.interactions]
    # A pair without claims stays in the likelihood, at the price that its two levels give it.
    design, _ = against_base(factors, exposure, claims)
    _, informs = against_base(specification.factors, exposure, claims)
    solution = solve_poisson(design, exposure * informs, claims)
    mean = predictor(design, solution.coefficients[0], solution.covariances[0], exposure, claims)
    return poisson_fit(counts, mean, np.exp(mean.by_cell(counts.cell_count)), design.width, solution.converged)
