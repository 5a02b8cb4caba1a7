"""Regressions of the cost of a claim, on sums by cell."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from functools import partial

import numpy as np
from scipy.special import digamma, gammaln, polygamma

from ratehouse_udfs.arrays import Flags, Floats, Integers, divide, sum_by
from ratehouse_udfs.notes import noted
from ratehouse_udfs.regression import likelihoods
from ratehouse_udfs.regression.design import Design, Factor, against_base, every_level
from ratehouse_udfs.regression.fit import Fit, Predictor, predictor
from ratehouse_udfs.regression.newton import Solution, maximise
from ratehouse_udfs.regression.shrinkage import rebased, shrink_levels

SAME_COSTS = noted("same_costs")


@dataclass(frozen=True)
class Costs:
    """Each row sums the positive costs of one cell, fold and year."""

    cell: Integers
    fold: Integers
    year: Integers
    claims: Floats
    total: Floats
    squares: Floats
    logs: Floats
    squared_logs: Floats
    cell_exposure: Floats
    """By cell. It decides the base levels."""

    def where(self, keep: Flags) -> "Costs":
        return Costs(*(getattr(self, each.name)[keep] for each in fields(self)[:-1]), self.cell_exposure)  # type: ignore[call-arg]

    def by_cell(self, values: Floats) -> Floats:
        return sum_by(self.cell, values, len(self.cell_exposure))

    def gamma_deviance(self, mean: Floats) -> Floats:
        """By row, given each row's mean."""
        return np.maximum(2 * (self.total / mean - self.claims - self.logs + self.claims * np.log(mean)), 0)

    def squared_errors(self, mean: Floats) -> Floats:
        return np.maximum(self.squares - 2 * mean * self.total + self.claims * mean**2, 0)


def _solve(
    costs: Costs, design: Design, on_logs: bool, penalty: Floats | float = 1e-10, start: Floats | None = None
) -> Solution:
    claims = costs.by_cell(costs.claims)
    cell = np.flatnonzero(claims)
    average = costs.by_cell(costs.logs if on_logs else costs.total)[cell] / claims[cell]
    if start is None:
        start = np.pad([np.log(costs.total.sum() / costs.claims.sum())], (0, design.width - 1))
    likelihood = partial(likelihoods.normal_mean if on_logs else likelihoods.gamma_mean, average)
    return maximise(likelihood, [design], [start], cell, claims[cell], penalty)


def _pearson(costs: Costs, rates: Floats, parameters: float) -> float:
    squares = (costs.squared_errors(rates[costs.cell]) / rates[costs.cell] ** 2).sum()
    return float(divide(squares, max(costs.claims.sum() - parameters, 0)))


def gamma_fit(costs: Costs, mean: Predictor, parameters: float, converged: bool, rates: Floats | None = None) -> Fit:
    """`rates` are by cell, where they are more than the product of `mean`'s effects."""
    rates, claims = np.exp(mean.by_cell(len(costs.cell_exposure))) if rates is None else rates, costs.claims.sum()
    deviance = float(costs.gamma_deviance(rates[costs.cell]).sum())
    if deviance < 1e-8 * claims:
        return Fit({"mean": mean}, rates, np.nan, parameters + 1, 0, converged, note=SAME_COSTS)
    gap = deviance / (2 * claims)
    shape = (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)
    for _ in range(6):
        shape -= (np.log(shape) - digamma(shape) - gap) / (1 / shape - polygamma(1, shape))
    likelihood = claims * (shape * (np.log(shape) - 1 - gap) - gammaln(shape)) - costs.logs.sum()
    return Fit({"mean": mean}, rates, float(likelihood), parameters + 1, deviance, converged, float(shape))


def gamma(costs: Costs, factors: Sequence[Factor]) -> Fit:
    claims = costs.by_cell(costs.claims)
    design, _ = against_base(factors, costs.cell_exposure, claims, is_severity=True)
    solution = _solve(costs, design, on_logs=False)
    dispersion = _pearson(costs, np.exp(design.matrix @ solution.coefficients[0]), design.width)
    covariance = np.linalg.pinv(design.cross_product(claims)) * dispersion
    mean = predictor(design, solution.coefficients[0], covariance, costs.cell_exposure, claims, is_frequency=False)
    return gamma_fit(costs, mean, design.width, solution.converged)


def gamma_shrunk(costs: Costs, factors: Sequence[Factor]) -> Fit:
    cells = len(costs.cell_exposure)
    design = every_level(factors, cells)
    # The spread of all costs bounds the spread within cells, and needs no fit.
    dispersion = max(
        np.nan_to_num(_pearson(costs, np.full(cells, costs.total.sum() / costs.claims.sum()), 1), nan=1), 1e-3
    )
    solution, _, parameters = shrink_levels(design, partial(_solve, costs, design, False), dispersion)
    mean = rebased(design, solution, dispersion, costs.cell_exposure, costs.by_cell(costs.claims))
    return replace(gamma_fit(costs, mean, parameters, solution.converged), is_shrunk=True)


def lognormal(costs: Costs, factors: Sequence[Factor]) -> Fit:
    claims, count = costs.by_cell(costs.claims), costs.claims.sum()
    design, _ = against_base(factors, costs.cell_exposure, claims, is_severity=True)
    solution = _solve(costs, design, on_logs=True)
    centre = (design.matrix @ solution.coefficients[0])[costs.cell]
    squares = float((costs.squared_logs - 2 * centre * costs.logs + costs.claims * centre**2).sum())
    variance = squares / count if squares > 1e-8 * count else 0
    covariance = solution.covariances[0] * variance
    mean = predictor(design, solution.coefficients[0], covariance, costs.cell_exposure, claims, is_frequency=False)
    rates = np.exp(mean.by_cell(len(claims)) + variance / 2)
    if not variance:
        return Fit({"mean": mean}, rates, np.nan, design.width + 1, 0, solution.converged, note=SAME_COSTS)
    likelihood = -count / 2 * (np.log(2 * np.pi * variance) + 1) - costs.logs.sum()
    return Fit(
        {"mean": mean}, rates, float(likelihood), design.width + 1, squares, solution.converged, np.sqrt(variance)
    )


SEVERITY_MODELS: dict[str, Callable[[Costs, Sequence[Factor]], Fit]] = {
    "gamma_shrunk": gamma_shrunk,
    "gamma": gamma,
    "lognormal": lognormal,
}
