"""What a solution says of its terms: the evidence for each, its errors, its freedom and its gain on other rows."""

import numpy as np

from ratehouse_udfs.arrays import Floats
from ratehouse_udfs.smooth.observations import Observations
from ratehouse_udfs.smooth.solver import Solution, Start
from ratehouse_udfs.smooth.terms import Term

# A one-way term that moves prices by less than FAINT is only worth reading with this log marginal likelihood.
CLEAR_EVIDENCE, FAINT = 1.5, 0.015


def without_idle_terms(terms: list[Term], data: Observations, start: Start) -> Solution:
    solution = Solution(terms, data, start)
    if not (idle := idle_terms(solution)):
        return solution
    start = solution.as_start()
    # Two design matrices at once would double the peak of memory.
    del solution
    return Solution([term for term in terms if term not in idle], data, start)


def idle_terms(solution: Solution) -> list[Term]:
    """Those that the data does not support. They go one at a time, so that of two aliased terms one stays."""
    idle = [term for term in solution.large if _shortfall(solution, term, _large_evidence(solution, term)) > 0]
    point, covariance, spans = solution.point, solution.covariance, solution.block.spans
    while left := [term for term in solution.small if not term.is_kept and term not in idle]:
        lacking = [_shortfall(solution, term, _evidence(point, covariance, spans[term])) for term in left]
        weakest = int(np.argmax(np.round(lacking, 6)))
        if lacking[weakest] <= 0:
            break
        idle.append(left[weakest])
        own = spans[left[weakest]]
        gain = np.linalg.solve(covariance[own, own], covariance[own]).T
        point, covariance = point - gain @ point[own], covariance - gain @ covariance[own]
    return [term for term in idle if not term.is_kept]


def _evidence(point: Floats, covariance: Floats, own: slice) -> float:
    """Savage and Dickey's ratio: the prior's density at flat, over the posterior's."""
    block = covariance[own, own]
    return float(point[own] @ np.linalg.solve(block, point[own]) + np.linalg.slogdet(block)[1]) / 2


def _large_evidence(solution: Solution, term: Term) -> float:
    values, posterior = solution.values[solution.spans[term]], solution.posteriors[term]
    return posterior.evidence(posterior.innovation.T @ (posterior.innovation @ values) + posterior.information * values)


def _shortfall(solution: Solution, term: Term, evidence: float) -> float:
    values, weights = solution.values[solution.spans[term]], solution.diagonal[solution.spans[term]]
    spread = np.sqrt(np.average((values - np.average(values, weights=weights)) ** 2, weights=weights))
    return (CLEAR_EVIDENCE if spread < FAINT and len(term.axes) == 1 else solution.data.least_evidence) - evidence


def standard_errors(solution: Solution, term: Term, base: int | None) -> Floats:
    """Of each entry, or of its distance from the base entry."""
    if term not in solution.spans:
        return np.full(term.size, np.nan)
    if term in solution.large:
        root = solution.posteriors[term].root()
    else:
        own = solution.block.spans[term]
        root = solution.block.roots[term] @ np.linalg.cholesky(solution.covariance[own, own])
    return np.linalg.norm(root if base is None else root - root[base], axis=1)


def freedom(solution: Solution, term: Term) -> float:
    """Its effective number of parameters."""
    if term in solution.large:
        return solution.posteriors[term].freedom
    return float((1 - np.diag(solution.covariance))[solution.block.spans.get(term, slice(0))].sum())


def gains(solution: Solution, held: Observations) -> dict[Term, float]:
    """How much the deviance of other rows rises without each term, once the small terms have made up for it."""
    design, offset = solution.rows_of(held.cell)
    block, dense, found = solution.block, solution.dense, {}
    loss = held.loss(offset + design @ solution.values).sum()
    for term in (each for each in solution.terms if each.axes):
        change = np.zeros(len(solution.values))
        if term in solution.large:
            change[solution.spans[term]] = -solution.values[solution.spans[term]]
            change[dense] = -block.root @ block.solve(solution.curvature(change)[dense])
        else:
            own, covariance = block.spans[term], solution.covariance
            pull = np.linalg.solve(covariance[own, own], solution.point[own])
            change[dense] = -block.root @ (covariance[:, own] @ pull)
        found[term] = 2 * float(held.loss(offset + design @ (solution.values + change)).sum() - loss)
    return found
