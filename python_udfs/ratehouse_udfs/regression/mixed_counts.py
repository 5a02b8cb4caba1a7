"""Count regressions that need the histogram: negative binomial, zero-inflated and hurdle."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.special import expit

from ratehouse_udfs.arrays import Floats, divide, sum_by
from ratehouse_udfs.notes import Note, joined, noted
from ratehouse_udfs.regression import likelihoods
from ratehouse_udfs.regression.counts import Counts, Specification
from ratehouse_udfs.regression.design import Design, against_base, every_level, same_levels
from ratehouse_udfs.regression.fit import BOUND, Fit, predictor
from ratehouse_udfs.regression.likelihoods import Observed, Terms
from ratehouse_udfs.regression.newton import Solution, maximise
from ratehouse_udfs.regression.poisson import poisson, solve_poisson

NO_HETEROGENEITY = noted("no_over_dispersion")
NO_INFLATION = noted("no_excess_of_zeros")
LARGEST_SHAPE = 1e4
# Hurdle and zero parts are often separated: every positive count of a level may be 1.
SEPARATION_PENALTY = 1e-4


class _Problem:
    """The rows that inform the design, and the Poisson fit that every other starts from."""

    def __init__(self, counts: Counts, specification: Specification) -> None:
        self.counts = counts
        self.design, informs = against_base(specification.factors, counts.cell_exposure, counts.cell_claims)
        self.constant = every_level([], counts.cell_count)
        self.rows = counts.pooled.where(informs[counts.pooled.cell] > 0)
        self.start = solve_poisson(self.design, counts.cell_exposure * informs, counts.cell_claims).coefficients[0]

    def law(self, rows: Counts, counts: Floats, is_mixed: bool) -> Callable[..., Terms]:
        family = partial(likelihoods.negative_binomial if is_mixed else likelihoods.poisson, Observed(counts))
        offset = np.log(rows.exposure)
        return lambda log_rate, *shape: family(log_rate + offset, *shape)

    def expected(self, coefficients: Floats) -> Floats:
        return np.exp(self.design.matrix @ coefficients)[self.rows.cell] * self.rows.exposure

    def mixed(self) -> Solution | None:
        """None when the score at no heterogeneity points out of bounds."""
        rows, mean = self.rows, self.expected(self.start)
        excess = rows.risks @ ((rows.count - mean) ** 2 - rows.count)
        if excess * LARGEST_SHAPE <= rows.risks @ mean**2:
            return None
        start = [self.start, np.log([rows.risks @ mean**2 / excess])]
        return maximise(self.law(rows, rows.count, True), [self.design, self.constant], start, rows.cell, rows.risks)

    def fit(self, solution: Solution, is_mixed: bool, zero: tuple[Design, Floats, Floats] | None = None) -> Fit:
        totals = self.counts.cell_exposure, self.counts.cell_claims
        parts = {"mean": predictor(self.design, solution.coefficients[0], solution.covariances[0], *totals)}
        if zero:
            parts["zero"] = predictor(*zero, *totals, is_frequency=False)
        return Fit(
            parts,
            np.exp(parts["mean"].by_cell(self.counts.cell_count)),
            solution.log_likelihood,
            self.design.width + is_mixed + (zero[0].width if zero else 0),
            np.nan,
            solution.converged,
            float(np.exp(solution.coefficients[1][0])) if is_mixed else np.nan,
        )

    def deviance(self, log_likelihood: float, shape: float) -> float:
        """Against a mean equal to each count."""
        rows = self.rows
        saturated = self.law(rows, rows.count, not np.isnan(shape))
        log_rate = np.log(np.maximum(rows.count, 1e-300) / rows.exposure)
        terms = saturated(log_rate) if np.isnan(shape) else saturated(log_rate, np.full(len(log_rate), np.log(shape)))
        return float(2 * (rows.risks @ terms.value - log_likelihood))


def _collapsed(simpler: Fit, note: Note, added_parameters: int = 1) -> Fit:
    return replace(simpler, parameters=simpler.parameters + added_parameters, note=joined(note, simpler.note))


def negative_binomial(counts: Counts, specification: Specification) -> Fit:
    problem = _Problem(counts, specification)
    if (solution := problem.mixed()) is None:
        return _collapsed(poisson(counts, specification), NO_HETEROGENEITY)
    fit = problem.fit(solution, True)
    return replace(fit, deviance=problem.deviance(fit.log_likelihood, fit.shape))


def negative_binomial_two_step(counts: Counts, specification: Specification) -> Fit:
    """Gouriéroux's estimator: the mean by least squares, then the shape from the squared residuals."""
    problem = _Problem(counts, specification)
    rows, design = problem.rows, problem.design

    def squares(log_rate: Floats) -> Terms:
        mean = np.exp(log_rate) * rows.exposure
        residual = rows.count - mean
        return Terms(-(residual**2) / 2, (residual * mean)[None], ((residual - mean) * mean)[None, None])

    solution = maximise(squares, [design], [problem.start], rows.cell, rows.risks)
    mean = problem.expected(solution.coefficients[0])
    variance = (rows.risks @ (((rows.count - mean) ** 2 - mean) * mean**2)) / (rows.risks @ mean**4)
    is_mixed = bool(variance > 1 / LARGEST_SHAPE)
    # Least squares is not the likelihood, so its errors need the sandwich.
    meat = design.cross_product(
        sum_by(rows.cell, rows.risks * mean**3 * (1 + mean * np.maximum(variance, 0)), design.cell_count)
    )
    shape = [np.full(len(mean), -np.log(variance))] if is_mixed else []
    terms = problem.law(rows, rows.count, is_mixed)(np.log(mean / rows.exposure), *shape)
    covariance = solution.covariances[0] @ meat @ solution.covariances[0]
    fit = problem.fit(
        Solution(solution.coefficients + shape, [covariance], float(rows.risks @ terms.value), solution.converged),
        is_mixed,
    )
    fit = replace(fit, deviance=problem.deviance(fit.log_likelihood, fit.shape))
    return fit if is_mixed else _collapsed(fit, NO_HETEROGENEITY)


def zero_inflated(counts: Counts, specification: Specification, is_mixed: bool) -> Fit:
    problem = _Problem(counts, specification)
    rows = problem.rows
    zero_design, _ = against_base(specification.zero_factors, counts.cell_exposure, counts.cell_claims)
    plain = problem.mixed() if is_mixed else None
    if is_mixed and plain is None:
        return _collapsed(zero_inflated(counts, specification, False), NO_HETEROGENEITY)
    designs, start = (
        ([problem.design, problem.constant], plain.coefficients) if plain else ([problem.design], [problem.start])
    )
    law, is_zero = problem.law(rows, rows.count, is_mixed), rows.count == 0
    at_start = law(*((design.matrix @ each)[rows.cell] for design, each in zip(designs, start, strict=True))).value
    score = rows.risks @ (np.exp(np.minimum(-at_start, 100)) * is_zero - 1)
    if score > 0 or zero_design.width > 1:
        solution = maximise(
            lambda *predictors: likelihoods.zero_inflated(law(*predictors[:-1]), is_zero, predictors[-1]),
            [*designs, zero_design],
            [*start, np.pad([-2.0], (0, zero_design.width - 1))],
            rows.cell,
            rows.risks,
            SEPARATION_PENALTY,
        )
        if is_mixed and solution.coefficients[1][0] > np.log(LARGEST_SHAPE / 10):
            return _collapsed(zero_inflated(counts, specification, False), NO_HETEROGENEITY)
        if solution.log_likelihood > rows.risks @ at_start + 0.01:
            fit = problem.fit(solution, is_mixed, (zero_design, solution.coefficients[-1], solution.covariances[-1]))
            rates = fit.rates * expit(-fit.parts["zero"].by_cell(counts.cell_count))
            return replace(fit, rates=rates, deviance=problem.deviance(fit.log_likelihood, fit.shape))
    return _collapsed(
        (negative_binomial if is_mixed else poisson)(counts, specification), NO_INFLATION, zero_design.width
    )


def hurdle(counts: Counts, specification: Specification, is_mixed: bool) -> Fit:
    problem = _Problem(counts, specification)
    rows, design = problem.rows, problem.design
    offset, has_claim = np.log(rows.exposure), rows.count > 0
    any_claim = maximise(
        lambda log_odds: likelihoods.logistic(has_claim.astype(float), log_odds + offset),
        [design],
        [problem.start],
        rows.cell,
        rows.risks,
        SEPARATION_PENALTY,
    )
    positive = rows.where(has_claim)
    law, at_zero = problem.law(positive, positive.count, is_mixed), problem.law(positive, 0 * positive.count, is_mixed)
    size = maximise(
        lambda *predictors: likelihoods.truncated(law(*predictors), at_zero(*predictors)),
        [design, problem.constant][: 1 + is_mixed],
        [problem.start, np.zeros(1)][: 1 + is_mixed],
        positive.cell,
        positive.risks,
        SEPARATION_PENALTY,
    )
    if is_mixed and (size.coefficients[1][0] > np.log(LARGEST_SHAPE / 10) or positive.count.max() == 1):
        return _collapsed(hurdle(counts, specification, False), NO_HETEROGENEITY)
    both = replace(
        size,
        log_likelihood=size.log_likelihood + any_claim.log_likelihood,
        converged=size.converged and any_claim.converged,
    )
    fit = problem.fit(both, is_mixed, (design, any_claim.coefficients[0], any_claim.covariances[0]))

    def expected(cell: np.ndarray, exposure: Floats) -> Floats:
        mean = np.maximum(fit.rates[cell] * exposure, 1e-12)
        log_zero = -fit.shape * np.log1p(mean / fit.shape) if is_mixed else -mean
        return expit(fit.parts["zero"].by_cell(counts.cell_count)[cell] + np.log(exposure)) * mean / -np.expm1(log_zero)

    # The mean is not proportional to exposure, so a cell's rate is taken over its own risks.
    every, alike = counts.pooled, same_levels(specification.factors, counts.cell_count)
    claims = sum_by(every.cell, every.risks * expected(every.cell, every.exposure), counts.cell_count)
    observed = divide(sum_by(alike, claims), sum_by(alike, counts.cell_exposure))[alike]
    rates = np.where(np.isnan(observed), expected(np.arange(counts.cell_count), np.ones(counts.cell_count)), observed)
    note = noted("shape_at_bound") if is_mixed and np.log(fit.shape) < -BOUND / 2 else None
    saturated = positive.risks @ np.where(positive.count > 1, _best_truncated(law, at_zero, positive, fit.shape), 0)
    return replace(fit, rates=rates, note=note, deviance=float(2 * (saturated - fit.log_likelihood)))


def _best_truncated(law: Callable[..., Terms], at_zero: Callable[..., Terms], rows: Counts, shape: float) -> Floats:
    """Each positive count's own highest likelihood: where the truncated mean equals it."""
    rest = [] if np.isnan(shape) else [np.full(len(rows.count), np.log(shape))]
    mean = rows.count.astype(float)
    for _ in range(60):
        mean = rows.count * -np.expm1(at_zero(np.log(mean / rows.exposure), *rest).value)
    predictors = [np.log(mean / rows.exposure), *rest]
    return likelihoods.truncated(law(*predictors), at_zero(*predictors)).value
