"""The strengths of the one-way terms, learnt on the quadratic that stands for the likelihood."""

import numpy as np

from ratehouse_udfs.arrays import Floats
from ratehouse_udfs.smooth.averaging import VARIANCES, Belief, averaged
from ratehouse_udfs.smooth.breaks import Breaks, odds_of_a_break
from ratehouse_udfs.smooth.dense_block import DenseBlock, shapes_of
from ratehouse_udfs.smooth.priors import NEAR
from ratehouse_udfs.smooth.terms import Term

MOST_ROUNDS = 5
# Breaks wait for this round, or they would take what many small differences explain better.
FIRST_BREAKS = 2
# In units of deviance. A round that moves the fit by less is the last.
LEAST_MOVE = 0.1
# Shapes can stand in for one another, so each goes only this part of the way in a round.
PACE = 0.7


def learn_strengths(
    strengths: dict[Term, Floats], hessian: Floats, target: Floats, fields: dict[Term, Floats], belief: Belief
) -> dict[Term, Floats]:
    """`fields` has the evidence by variance of each large term. The others are the terms of the `hessian`."""
    strengths, last = dict(strengths), np.zeros(len(target))
    small = [term for term in strengths if term not in fields]
    learnt = [term for term in small if shapes_of(term).variance is None]
    if not (learnt or fields):
        return strengths
    belief = belief.among(len(learnt) + len(fields))
    sizes = np.concatenate([*(shapes_of(term).sizes for term in learnt), np.ones(len(fields))])
    for number in range(MOST_ROUNDS):
        block = DenseBlock.of({term: strengths[term] for term in small}, hessian)
        point = block.solve(target)
        values = block.root @ point
        if number > FIRST_BREAKS and (values - last) @ hessian @ (values - last) < LEAST_MOVE:
            break
        last, score, used = values, target - point @ block.cross, block.whitened(block.cross)
        left: dict[Term, tuple[Floats, Floats]] = {
            term: (score[own], hessian[own, own] - used[:, own].T @ used[:, own]) for term, own in block.spans.items()
        }
        spectra = {term: shapes_of(term).spectra(strengths[term], *left[term]) for term in learnt}
        evidence = [each.evidence for own in spectra.values() for each in own]
        weights = iter(averaged(np.array([*evidence, *fields.values()]), sizes, belief))
        for term, own in spectra.items():
            wanted = np.array([each.matched_variance(next(weights)) for each in own])
            shapes, breaks = np.split(strengths[term], [len(own)])
            strengths[term] = np.append(shapes * (wanted / shapes) ** PACE, breaks)
        if number >= FIRST_BREAKS:
            strengths |= _with_new_breaks(strengths, left)
        roots = [each @ np.sqrt(VARIANCES) for each in weights]
    for term, root in zip(fields, roots, strict=True):
        # A small change is not worth a new factorisation.
        if abs(np.log(change := root**2 / strengths[term].max())) > NEAR:
            strengths[term] = strengths[term] * change
    return strengths


def _with_new_breaks(strengths: dict[Term, Floats], left: dict[Term, tuple[Floats, Floats]]) -> dict[Term, Floats]:
    own = {term: len(shapes_of(term).sizes) for term in left}
    tables = {
        term: Breaks(shapes, *left[term]).given(-strengths[term][own[term] :])
        for term in left
        if (shapes := shapes_of(term).breaks) is not None
    }
    odds = odds_of_a_break(list(tables.values()))
    return {term: np.append(strengths[term][: own[term]], each.variances(odds)) for term, each in tables.items()}
