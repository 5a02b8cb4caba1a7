"""The shapes that a table of several factors may take: products of what each of its sides may do.

Each shape is given in directions that the data keeps apart, and leaves the table's margins to the one-way terms.
"""

from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from ratehouse_udfs.arrays import Floats
from ratehouse_udfs.smooth.priors import centred
from ratehouse_udfs.smooth.terms import Axis, step_positions

WAVES, MOST_LEVELS = 10, 24
# Of a free side's variance, what follows the factor's own effect. Of the rest of a number's, what follows a line.
OWN_SHARE, LINE_SHARE = 0.25, 0.3
FREE_CHANCE = 0.7


@dataclass(frozen=True)
class Side:
    axis: Axis
    shares: Floats
    basis: Floats
    """(level, column): a constant, the factor's own effect, and then its free shapes."""
    variance: float = 0.0
    """Of its own effect."""

    @classmethod
    def of(cls, axis: Axis, weights: Floats) -> "Side":
        """It knows nothing of the claims, so every fold can share it."""
        shares = (weights + 1e-9) / (weights + 1e-9).sum()
        return cls(axis, shares, np.column_stack([np.ones(len(shares)), 0 * shares, _free_shapes(axis, shares)]))

    def with_effect(self, effect: Floats) -> "Side":
        effect, basis = effect - self.shares @ effect, self.basis.copy()
        variance = float(self.shares @ effect**2)
        basis[:, 1] = effect / np.sqrt(variance + 1e-8)
        return replace(self, basis=basis, variance=variance)

    def with_waves(self, waves: int) -> "Side":
        return replace(self, basis=self.basis[:, : 2 + waves]) if self.axis.kind == "curve" else self

    @property
    def is_large(self) -> bool:
        return self.axis.kind != "curve" and len(self.shares) > MOST_LEVELS

    def scales(self, is_free: bool) -> Floats:
        """The standard deviation of each column."""
        own = OWN_SHARE if is_free else 1
        return np.sqrt([0, own, *[1 - own] * (self.basis.shape[1] - 2)])


def _free_shapes(axis: Axis, shares: Floats) -> Floats:
    """Together they have a variance of 1. A number's are the slowest waves of a line plus a random walk."""
    size = len(shares)
    if axis.kind != "curve":
        spread = np.sqrt(max(1 - float(shares @ shares), 1e-6))
        return (np.eye(size) - shares) / spread if size <= MOST_LEVELS else np.empty((size, 0))
    own, root = shares[: axis.ordered], np.sqrt(shares)[:, None]
    position = step_positions(own)
    walk, line = (centred(each, own) for each in (1 - abs(position[:, None] - position), np.outer(position, position)))
    steps = np.pad((1 - LINE_SHARE) * walk + LINE_SHARE * line, (0, size - axis.ordered))
    covariance = centred(steps + np.diag(1.0 * (np.arange(size) >= axis.ordered)), shares)
    values, vectors = np.linalg.eigh(root * covariance * root.T)
    kept = np.flatnonzero(values > 1e-7)[::-1][:WAVES]
    return covariance @ (root * vectors[:, kept]) / np.sqrt(values[kept])


@dataclass(frozen=True)
class Products:
    sides: list[Side]
    columns: Floats
    """(product of the sides' columns, direction)."""
    information: Floats

    def scores(self, table: Floats) -> Floats:
        for side in self.sides:
            table = np.tensordot(table, side.basis, (0, 0))
        return table.ravel() @ self.columns

    def table(self, values: Floats) -> Floats:
        return self._tables(self.columns @ values[:, None])[0]

    def roots(self, deviations: Floats) -> Floats:
        """Tables of independent errors."""
        return self._tables(self.columns * deviations)

    def _tables(self, coordinates: Floats) -> Floats:
        tables = coordinates.reshape(*(side.basis.shape[1] for side in self.sides), coordinates.shape[1])
        for side in self.sides:
            tables = np.tensordot(tables, side.basis, (0, 1))
        return tables


class ByLevel:
    """Each of a factor's many levels has a shape of its own along the other factor. No level is tied to another."""

    def __init__(self, sides: list[Side], weights: Floats) -> None:
        self._order = (0, 1) if sides[0].is_large else (1, 0)
        other, weights = sides[self._order[1]], weights.transpose(self._order)
        self._basis = (other.basis * other.scales(True))[:, 1:]
        totals = weights.sum(axis=1)[:, None] + 1e-9
        self._means = weights @ self._basis / totals
        gram = np.tensordot(weights, self._basis[:, :, None] * self._basis[:, None], 1)
        values, self._vectors = np.linalg.eigh(gram - (totals * self._means)[:, :, None] * self._means[:, None])
        self.information = values.clip(0).ravel()

    def scores(self, table: Floats) -> Floats:
        table = table.transpose(self._order)
        return np.einsum(
            "lc,lcd->ld", table @ self._basis - table.sum(axis=1)[:, None] * self._means, self._vectors
        ).ravel()

    def table(self, values: Floats) -> Floats:
        return self.roots(values).sum(axis=0)

    def roots(self, deviations: Floats) -> Floats:
        coordinates = np.einsum("lcd,ld->dlc", self._vectors, deviations.reshape(self._means.shape))
        tables = coordinates @ self._basis.T - (coordinates * self._means).sum(axis=2, keepdims=True)
        return tables.transpose(0, *(side + 1 for side in self._order))


class ByEntry:
    """Two factors of many levels have no order to smooth along, so each entry is on its own."""

    def __init__(self, weights: Floats) -> None:
        self._shape, self.information = weights.shape, weights.ravel()

    def scores(self, table: Floats) -> Floats:
        return table.ravel()

    def table(self, values: Floats) -> Floats:
        return values.reshape(self._shape)

    def roots(self, deviations: Floats) -> Floats:
        return self.table(deviations)[None]


JointShape = Products | ByLevel | ByEntry


def joint_shapes(sides: list[Side], weights: Floats, most_directions: int) -> tuple[list[JointShape], Floats]:
    """The shapes, and the chance of each. Each side either follows its own effect or is free; in the last, all are."""
    shape, order = [side.basis.shape[1] for side in sides], len(sides)
    gram, size = weights, int(np.prod(shape))
    for side in sides:
        gram = np.tensordot(gram, side.basis[:, :, None] * side.basis[:, None], (0, 0))
    gram = gram.transpose([*range(0, 2 * order, 2), *range(1, 2 * order, 2)]).reshape(size, size)
    margins = np.flatnonzero((np.indices(shape) == 0).any(axis=0))
    own = gram[np.ix_(margins, margins)]
    taken = np.linalg.solve(own + np.diag(1e-4 * np.diag(own) + 1e-9), gram[margins])

    shapes: list[JointShape] = []
    freedoms = np.array(list(np.ndindex(*[2] * order)), dtype=bool)
    for is_free in freedoms:
        scales = reduce(np.multiply.outer, map(Side.scales, sides, is_free)).ravel()
        sizes = np.round(scales**2 * np.diag(gram) / weights.sum(), 9)
        kept = np.flatnonzero((sizes > 0) & (sizes >= np.sort(sizes)[-min(most_directions, size)]))
        columns = np.zeros((size, len(kept)))
        columns[kept, np.arange(len(kept))], columns[margins] = scales[kept], -taken[:, kept] * scales[kept]
        values, vectors = np.linalg.eigh(columns.T @ gram @ columns)
        shapes.append(Products(sides, columns @ vectors, values.clip(0)))
    if order == 2 and (large := sum(side.is_large for side in sides)):
        shapes[-1] = ByLevel(sides, weights) if large == 1 else ByEntry(weights)
    return shapes, np.where(freedoms, FREE_CHANCE, 1 - FREE_CHANCE).prod(axis=1)
