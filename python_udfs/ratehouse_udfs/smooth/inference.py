"""What a fit says of its terms: their errors, their freedom and their gain on other rows."""

import numpy as np

from ratehouse_udfs.arrays import Floats
from ratehouse_udfs.smooth.observations import Observations
from ratehouse_udfs.smooth.solver import Solution
from ratehouse_udfs.smooth.tariff import Stage, Tariff
from ratehouse_udfs.smooth.terms import Term


def described(stage: Stage, tariff: Tariff) -> tuple[dict[Term, Floats], dict[Term, float]]:
    """Each published term's errors, and its effective number of parameters. A flat term has neither."""
    solution, interactions = stage.solution.reweighed(), {each.term: each for each in stage.interactions}
    errors, freedom = {}, {}
    for term, table in tariff.tables.items():
        bands = tariff.bands[term]
        if not np.ptp(table):
            errors[term], freedom[term] = np.full(term.size, np.nan), 0.0
        elif term in interactions:
            roots = bands.averages(interactions[term].roots(), interactions[term].weights)
            errors[term], freedom[term] = np.linalg.norm(roots, axis=0).ravel(), interactions[term].freedom
        else:
            weights, anchor = solution.diagonal[solution.spans[term]], tariff.levels[term.names[0]].anchor
            roots = bands.averages(error_root(solution, term).T, weights)[:, bands.term.groups[0]]
            errors[term], freedom[term] = np.linalg.norm(roots - roots[:, [anchor]], axis=0), _freedom(solution, term)
    return errors, freedom


def error_root(solution: Solution, term: Term) -> Floats:
    """(entry, error): independent errors of a one-way term."""
    if term in solution.large:
        return solution.posteriors[term].root()
    own = solution.block.spans[term]
    return solution.block.roots[term] @ np.linalg.cholesky(solution.block.covariance[own, own])


def _freedom(solution: Solution, term: Term) -> float:
    if term in solution.large:
        return solution.posteriors[term].freedom
    return float((1 - np.diag(solution.block.covariance))[solution.block.spans[term]].sum())


def gains(stage: Stage, tariff: Tariff, held: Observations) -> dict[Term, float]:
    """How much the deviance of other rows rises without each published term.

    The small one-way terms make up for one that is left out. A table of several factors has no margins to make up for.
    """
    solution, block, dense = stage.solution, stage.solution.block, stage.solution.dense
    design, offset = solution.rows_of(held)
    added = {each.term: each.term.at(each.table.ravel(), held.cell) for each in stage.interactions}
    log_rates = offset + design @ solution.values + sum(added.values())
    loss, found = held.loss(log_rates).sum(), {}
    for term in (term for term, table in tariff.tables.items() if np.ptp(table)):
        change = np.zeros(len(solution.values))
        if term in solution.large:
            change[solution.spans[term]] = -solution.values[solution.spans[term]]
            change[dense] = -block.root @ block.solve(solution.curvature(change)[dense])
        elif term not in added:
            own = block.spans[term]
            pull = np.linalg.solve(block.covariance[own, own], solution.point[own])
            change[dense] = -block.root @ (block.covariance[:, own] @ pull)
        without = log_rates - added[term] if term in added else log_rates + design @ change
        found[term] = 2 * float(held.loss(without).sum() - loss)
    return found
