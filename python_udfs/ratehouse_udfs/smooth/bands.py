"""Neighbouring steps become one row where telling them apart would gain less than a row is worth."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ratehouse_udfs.arrays import Flags, Floats, Integers
from ratehouse_udfs.smooth.terms import Term

# The price of a row rises to its own by these shares, so that the cheapest merges come first on every side.
RUNGS = 4.0 ** np.arange(-5, 1)
LEAST_WEIGHT = 1e-12


@dataclass(frozen=True)
class Banded:
    term: Term
    weights: Floats
    """By entry, in the term's shape: the information in the data, so that a squared change times it is a deviance."""
    totals: Floats
    """The weights times the log relativities."""

    @classmethod
    def of(cls, term: Term, table: Floats, weights: Floats) -> "Banded":
        """An entry without data keeps its value until it is merged."""
        weights = weights.reshape(term.shape) + LEAST_WEIGHT
        return cls(term, weights, weights * table.reshape(term.shape))

    @property
    def by_level(self) -> Floats:
        """Of a one-way table."""
        return self.table[self.term.groups[0]]

    def flat(self) -> "Banded":
        return replace(self, totals=0 * self.totals)

    def in_groups(self, groups: Sequence[Integers]) -> "Banded":
        """Of a table that has an entry for each level."""
        banded = self
        for side, own in enumerate(groups):
            banded = banded.merged(side, np.diff(own) == 0)
        return banded

    def averages(self, tables: Floats, weights: Floats) -> Floats:
        """Over these bands, of several tables that have an entry for each level."""
        weights = weights + LEAST_WEIGHT
        totals = tables * weights
        for side, groups in enumerate(self.term.groups, -len(self.term.groups)):
            starts = np.unique(groups, return_index=True)[1]
            totals, weights = (np.add.reduceat(each, starts, axis=side) for each in (totals, weights))
        return totals / weights

    @property
    def table(self) -> Floats:
        return self.totals / self.weights

    @property
    def gain(self) -> float:
        """The deviance that it is expected to save over a flat table."""
        return float((self.totals * self.table).sum() - self.totals.sum() ** 2 / self.weights.sum())

    def at_price(self, price: float) -> "Banded":
        banded = self
        for rung in RUNGS * price:
            size = 0
            while size != banded.term.size:
                size = banded.term.size
                for side in range(len(self.term.axes)):
                    banded = banded.merged(side, banded._cheapest(side, rung))
        return banded

    def merged(self, side: int, joins: Flags) -> "Banded":
        """`joins` says of each group but the first whether it joins the one before."""
        if not joins.any():
            return self
        starts, groups = np.flatnonzero(np.append(True, ~joins)), list(self.term.groups)
        groups[side] = np.append(0, np.cumsum(~joins))[groups[side]]
        sums = (np.add.reduceat(each, starts, axis=side) for each in (self.weights, self.totals))
        return Banded(replace(self.term, groups=tuple(groups)), *sums)

    def _cheapest(self, side: int, price: float) -> Flags:
        """The merges that cost less than the rows they save, and less than those on either hand.

        Two steps stay, since a row without a bound would match a name and not a number.
        """
        axis, size = self.term.axes[side], self.term.shape[side]
        steps = int(self.term.groups[side][axis.ordered - 1]) + 1 if axis.kind == "curve" else 0
        joins = np.zeros(size - 1, dtype=bool)
        if steps <= 2 or axis.keeps_steps:
            return joins
        weights, table = (each.swapaxes(side, 0).reshape(size, -1)[:steps] for each in (self.weights, self.table))
        costs = (np.diff(table, axis=0) ** 2 / (1 / weights[1:] + 1 / weights[:-1])).mean(axis=1) / price
        # Equal costs, as on a flat stretch, take turns.
        costs = np.round(costs, 6) + 1e-7 * (np.arange(steps - 1) % 2)
        around = np.concatenate([[np.inf], costs, [np.inf]])
        joins[: steps - 1] = (costs < 1) & (costs < around[:-2]) & (costs <= around[2:])
        return joins
