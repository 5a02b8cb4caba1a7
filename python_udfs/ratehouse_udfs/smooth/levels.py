"""How a one-way table is stated: against its base level, with fixed levels as given and thin ones kept sensible."""

from dataclasses import dataclass, replace

import numpy as np

from ratehouse_udfs.arrays import Flags, Floats, divide, sum_by
from ratehouse_udfs.regression.fit import LOWEST_SHRINKAGE
from ratehouse_udfs.smooth.observations import Observations
from ratehouse_udfs.smooth.terms import Axis, Term


@dataclass(frozen=True)
class Levels:
    axis: Axis
    exposure: Floats
    has_claims: Flags
    fixed: Floats
    """Log relativities, NaN for the levels that are free."""
    anchor: int
    """The level that the others are measured from: the base, which is the most exposed one with claims."""
    at_anchor: float = 0.0

    @classmethod
    def of(cls, axis: Axis, cell_exposure: Floats, data: Observations) -> "Levels":
        size = len(axis.levels)
        exposure, has_claims = (
            sum_by(axis.codes, cell_exposure, size),
            sum_by(axis.codes[data.cell], data.outcome, size) > 0,
        )
        return cls(axis, exposure, has_claims, np.full(size, np.nan), _largest(exposure, has_claims))

    def with_fixed(self, fixed: Floats, free_table: Floats) -> "Levels":
        """If the base is itself moved, the largest free level keeps its fitted relativity, and anchors the rest."""
        at_base = float(np.nan_to_num(fixed[self.anchor]))
        if at_base and np.isnan(fixed).any():
            anchor = _largest(self.exposure, np.isnan(fixed))
            return replace(self, fixed=fixed, anchor=anchor, at_anchor=float(free_table[anchor]))
        return replace(self, fixed=fixed, at_anchor=at_base)

    @property
    def follow_direction(self) -> bool:
        """Whether the fixed levels and the anchor do. If not, no curve can."""
        held = np.where(np.arange(len(self.fixed)) == self.anchor, self.at_anchor, self.fixed)[: self.axis.ordered]
        return bool((self.axis.direction * np.diff(held[~np.isnan(held)]) >= 0).all())

    def fixed_term(self, term: Term) -> Term:
        """A fixed level shares the anchor's coefficient, and its distance from it is an offset."""
        tied_to = np.where(np.isnan(self.fixed), np.arange(term.size), self.anchor)
        return replace(term, is_kept=True, tied_to=tied_to, offsets=np.nan_to_num(self.fixed - self.at_anchor))

    def stated(self, table: Floats) -> Floats:
        """A category that was not met takes the average, and one without claims at least a quarter of it."""
        table = table - table[self.anchor] + self.at_anchor
        if self.axis.kind != "category":
            return table
        weights = self.exposure * self.has_claims
        average = np.log(divide(weights @ np.exp(table), weights.sum(), 1))
        thin = np.where(self.exposure > 0, np.maximum(table, average + np.log(LOWEST_SHRINKAGE)), average)
        return np.where(self.has_claims | ~np.isnan(self.fixed), table, thin)


def _largest(exposure: Floats, among: Flags) -> int:
    return int(np.argmax((1 + np.round(exposure, 6)) * among))
