"""Tables of several factors, for what the one-way terms have missed. Each is fitted in turn to what the others leave.

A table is the average over its shapes and their variances, weighted by the evidence for each.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import softmax

from ratehouse_udfs.arrays import Floats, Integers, sum_by
from ratehouse_udfs.smooth import directions
from ratehouse_udfs.smooth.averaging import Belief, Spectrum, likelihood, prior_weights
from ratehouse_udfs.smooth.joint_shapes import Side, joint_shapes
from ratehouse_udfs.smooth.solver import Solution
from ratehouse_udfs.smooth.terms import Term

SWEEPS = 3
# In units of deviance. A table that promises less is not worth a pass over the rows.
LEAST_GAIN = 0.1
# Of a table whose factors each have an effect of the usual variance. Strong factors interact more, and any may.
BELIEF, USUAL_VARIANCE, LEAST_VARIANCE = Belief(0.0003, doubt=0.3), 0.02, 0.001
FOUND_DIRECTIONS, NAMED_DIRECTIONS = 100, 600
# Of a log rate: how far a table may move before its weights are taken again, and how far in one turn.
STALE, LONGEST_STEP = 0.3, 1.0


class Interaction:
    """Its `table` and `weights` have a dimension for each factor, with an entry for each level."""

    def __init__(self, sides: Sequence[Side], is_kept: bool = False) -> None:
        self.sides = list(sides)
        groups = tuple(np.arange(len(side.shares)) for side in sides)
        self.term = Term(tuple(side.axis for side in sides), groups, is_kept=is_kept)
        self.table: Floats = np.zeros(self.term.shape)
        size = np.prod([np.sqrt((side.variance + LEAST_VARIANCE) / USUAL_VARIANCE) for side in sides])
        self._prior = prior_weights(np.array(size))

    def weigh(self, weights: Floats) -> None:
        self.weights, self._weighed_at = weights, self.table
        most = NAMED_DIRECTIONS if self.term.is_kept else FOUND_DIRECTIONS
        self._shapes, self._chances = joint_shapes(self.sides, weights, most)

    def is_far(self, table: Floats) -> bool:
        return self.reach(table - self._weighed_at) > STALE

    def reach(self, table: Floats) -> float:
        return float(np.abs(table[self.weights > 0]).max())

    def read(self, score: Floats) -> None:
        working = score + self.weights * self.table
        self._spectra = [Spectrum(each.information, each.scores(working)) for each in self._shapes]
        evidence = np.array([each.evidence for each in self._spectra])
        self._likelihood = likelihood(evidence.ravel()).reshape(evidence.shape) * self._chances[:, None]
        self.by_scale = self._prior @ self._likelihood.sum(axis=0)

    def estimate(self, scales: Floats) -> Floats:
        """`scales` has the weight of each scale, from all the tables."""
        self._posterior = (scales / self.by_scale) @ self._prior * self._likelihood
        parts = zip(self._shapes, self._spectra, self._posterior, strict=True)
        return np.sum([shape.table(each.variances(weights) * each.score) for shape, each, weights in parts], axis=0)

    def gain(self, table: Floats) -> float:
        """The deviance that it is expected to save."""
        return round(float((self.weights * table**2).sum()), 6)

    @property
    def freedom(self) -> float:
        parts = zip(self._spectra, self._posterior, strict=True)
        return float(sum(each.variances(weights) @ each.information for each, weights in parts))

    def roots(self) -> Floats:
        """Tables of independent errors, as if every side were free."""
        return self._shapes[-1].roots(np.sqrt(self._spectra[-1].variances(self._posterior.sum(axis=0))))


class Residuals:
    """What a solution leaves on its rows, as the tables change."""

    def __init__(self, solution: Solution) -> None:
        self.data, self.dispersion = solution.data, solution.dispersion
        axes = (axis for term in solution.terms for axis in term.axes)
        self._codes = {
            axis.name: axis.codes[self.data.cell].astype(np.min_scalar_type(len(axis.levels))) for axis in axes
        }
        self._first = self.log_rates = solution.log_rates
        self.score, self.information = self.data.derivatives(self.log_rates)

    def entries(self, term: Term) -> Integers:
        entries = self._codes[term.names[0]].astype(np.intp)
        for name, size in zip(term.names[1:], term.shape[1:], strict=True):
            entries *= size
            entries += self._codes[name]
        return entries

    def summed(self, values: Floats, term: Term, entries: Integers) -> Floats:
        return sum_by(entries, values, term.size).reshape(term.shape) / self.dispersion

    def add(self, change: Floats, entries: Integers) -> None:
        self.log_rates = self.log_rates + change.ravel()[entries]
        self.score, self.information = self.data.derivatives(self.log_rates)

    @property
    def added(self) -> Floats:
        return self.log_rates - self._first


def fit_interactions(
    candidates: Sequence[Interaction], solution: Solution, most: int, others: dict[Term, Floats]
) -> tuple[list[Interaction], Floats]:
    """Those that were asked for and the best of the rest, up to `most` in all, and what they add to each row.

    `others` has the tables that are in the solution.
    """
    rows = Residuals(solution)
    for each in candidates:
        entries = rows.entries(each.term)
        each.weigh(rows.summed(rows.information, each.term, entries))
        each.read(rows.summed(rows.score, each.term, entries))
    scales = _scales(candidates)
    gains = {each: each.gain(each.estimate(scales)) for each in candidates}
    for sweep in range(SWEEPS):
        # Until the last sweep, more stay than may, since a table can lose its gain to another.
        room = most if sweep == SWEEPS - 1 else 3 * most
        ranked = sorted(gains, key=lambda each: (not each.term.is_kept, -gains[each]))
        staying = [
            each for rank, each in enumerate(ranked) if each.term.is_kept or (rank < room and gains[each] > LEAST_GAIN)
        ]
        for each in (each for each in ranked[len(staying) :] if each.table.any()):
            rows.add(-each.table, rows.entries(each.term))
        for each in staying:
            beside = others | {other.term: other.table.ravel() for other in staying if other is not each}
            _improve(each, rows, candidates, beside)
        gains = {each: each.gain(each.table) for each in staying}
    return list(gains), rows.added


def _improve(own: Interaction, rows: Residuals, candidates: Sequence[Interaction], beside: dict[Term, Floats]) -> None:
    """A table that has moved far takes another turn at once, with new weights."""
    entries = rows.entries(own.term)
    for _ in range(SWEEPS):
        own.read(rows.summed(rows.score, own.term, entries))
        table = own.estimate(_scales(candidates))
        if own.term.is_directed:
            table = directions.allowed(own.term, table, own.weights, beside)
        change = (table - own.table) / max(1, own.reach(table - own.table) / LONGEST_STEP)
        own.table = own.table + change
        rows.add(change, entries)
        if not own.is_far(own.table):
            return
        own.weigh(rows.summed(rows.information, own.term, entries))
    own.read(rows.summed(rows.score, own.term, entries))
    own.estimate(_scales(candidates))


def _scales(candidates: Sequence[Interaction]) -> Floats:
    return softmax(np.log(BELIEF.chances) + np.log([each.by_scale for each in candidates]).sum(axis=0))
