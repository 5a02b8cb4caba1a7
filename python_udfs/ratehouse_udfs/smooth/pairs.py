"""Two-way tables on coarse grids, and the search for those that the one-way terms have missed."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import sparse
from scipy.special import chdtrc

from ratehouse_udfs.arrays import Floats, Integers, divide, sum_by
from ratehouse_udfs.smooth.priors import Field, Shapes, centred, covariance_root
from ratehouse_udfs.smooth.terms import Axis, Term, step_distances

GROUPS = 8
FALSE_DISCOVERY_RATE = 0.2
MOST_SEARCHED_LEVELS, MOST_DENSE_ENTRIES = 24, 600
VARIANCES = np.geomspace(1e-5, 1, 36)[:, None]


@dataclass(frozen=True)
class Grid:
    """One side of a pair."""

    axis: Axis
    groups: Integers
    weights: Floats
    """By group."""

    @classmethod
    def of(cls, axis: Axis, weights: Floats, curve: Floats) -> "Grid":
        """A number's groups are narrow where it has much exposure, and where its own curve moves fast."""
        groups, steps = np.arange(len(axis.levels)), axis.ordered
        if axis.kind == "curve" and steps > GROUPS:
            own = weights[:steps] + 1e-9
            travel = np.cumsum(np.abs(np.diff(curve[:steps], prepend=curve[0])) * np.sqrt(own + np.roll(own, 1)))
            share = (np.cumsum(own) - own / 2) / own.sum()
            position = (share + travel / travel[-1]) / 2 if travel[-1] > 1e-6 else share
            coarse = np.minimum(np.floor(np.round(position * GROUPS, 6)), GROUPS - 1)
            groups = np.unique(np.concatenate([coarse, GROUPS + groups[steps:]]), return_inverse=True)[1]
        return cls(axis, groups, sum_by(groups, weights))

    @property
    def shapes(self) -> list[Floats]:
        """A number's side wanders, or follows a line. A category's is free in both."""
        size = len(self.weights)
        if self.axis.kind != "curve":
            return [centred(np.eye(size), self.weights)] * 2
        steps = int(self.groups[self.axis.ordered - 1]) + 1
        others, distance = np.diag(0.25 * (np.arange(size) >= steps)), step_distances(steps)
        shapes = [1 - distance, np.outer(distance[0] - 0.5, distance[0] - 0.5)]
        return [centred(np.pad(each, (0, size - steps)) + others, self.weights) for each in shapes]


def pair(first: Grid, second: Grid, is_kept: bool = False) -> Term:
    size = len(first.weights) * len(second.weights)
    prior: Shapes | Field
    if size > MOST_DENSE_ENTRIES:
        prior = Field([sparse.eye_array(size, format="csr")])
    else:
        shapes = [np.kron(*sides) for sides in zip(first.shapes, second.shapes, strict=True)]
        prior = Shapes(np.array(shapes if "curve" in (first.axis.kind, second.axis.kind) else shapes[:1]))
    return Term((first.axis, second.axis), (first.groups, second.groups), prior, is_kept)


def search(grids: list[Grid], cells: Integers, score: Floats, weights: Floats) -> list[tuple[Grid, Grid]]:
    """The pairs whose residuals show more than chance, best first, by Benjamini and Hochberg's rule."""
    grids = [each for each in grids if each.axis.kind != "place" and 1 < len(each.weights) <= MOST_SEARCHED_LEVELS]
    codes = [each.groups.astype(np.int16)[each.axis.codes[cells]] for each in grids]
    roots = [[covariance_root(shape) for shape in each.shapes] for each in grids]
    candidates, evidence = list(combinations(range(len(grids)), 2)), []
    for first, second in candidates:
        shape = len(grids[first].weights), len(grids[second].weights)
        entry = (codes[first] * shape[1] + codes[second]).astype(np.intp)
        tables = (sum_by(entry, each, shape[0] * shape[1]).reshape(shape) for each in (score, weights))
        bases = [np.kron(*sides) for sides in zip(roots[first], roots[second], strict=True)]
        evidence.append(_evidence(bases, *tables))
    order = np.argsort(-np.round(evidence, 6), kind="stable")
    # With no pair, twice the evidence is 0 about half the time, and otherwise like a χ² of one degree.
    p_values = chdtrc(1, 2 * np.array(evidence)[order]) / 2
    passed = np.flatnonzero(p_values <= FALSE_DISCOVERY_RATE * divide(np.arange(1, len(order) + 1), len(order)))
    return [(grids[candidates[each][0]], grids[candidates[each][1]]) for each in order[: passed.max(initial=-1) + 1]]


def _evidence(bases: list[Floats], score: Floats, weights: Floats) -> float:
    """The gain in log marginal likelihood from the best shape at its best variance, with both margins refitted."""
    rows, columns = score.shape
    margins = np.hstack([np.repeat(np.eye(rows), columns, axis=0), np.tile(np.eye(columns), (rows, 1))])
    weighted = margins * weights.reshape(-1, 1)
    projection = np.linalg.pinv(margins.T @ weighted, rcond=1e-10, hermitian=True) @ weighted.T
    best = 0.0
    for basis in (each - margins @ (projection @ each) for each in bases if each.size):
        values, vectors = np.linalg.eigh(basis.T @ (basis * weights.reshape(-1, 1)))
        spread, signal = VARIANCES * values.clip(0), VARIANCES * (score.ravel() @ basis @ vectors) ** 2
        best = max(best, (signal / (1 + spread) - np.log1p(spread)).sum(axis=1).max() / 2)
    return best
