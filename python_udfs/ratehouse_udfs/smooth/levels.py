"""How a one-way table is stated: against its base level, with fixed levels as given."""

from dataclasses import dataclass, replace

import numpy as np

from ratehouse_udfs.arrays import Flags, Floats, divide, sum_by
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
    def held(self) -> Floats:
        """The fixed levels and the anchor; NaN for the others."""
        return np.where(np.arange(len(self.fixed)) == self.anchor, self.at_anchor, self.fixed)

    @property
    def follow_direction(self) -> bool:
        """Whether the held levels do. If not, no curve can."""
        steps = self.held[: self.axis.ordered]
        return bool((self.axis.direction * np.diff(steps[~np.isnan(steps)]) >= 0).all())

    def fixed_term(self, term: Term, free_table: Floats) -> Term:
        """A fixed level shares the anchor's coefficient, and its distance from it is an offset.

        A curve or a map is held whole. Refitted, it would dent around its anchor to pay for the fixed levels.
        """
        held, steps, sign = self.fixed, slice(self.axis.ordered), self.axis.direction
        if self.axis.kind != "category":
            held = np.where(np.isnan(self.held), free_table, self.held)
        if sign:
            lowest = np.maximum.accumulate(np.nan_to_num(sign * self.held[steps], nan=-np.inf))
            highest = np.minimum.accumulate(np.nan_to_num(sign * self.held[steps], nan=np.inf)[::-1])[::-1]
            held[steps] = sign * np.clip(sign * held[steps], lowest, highest)
        tied_to = np.where(np.isnan(held), np.arange(term.size), self.anchor)
        return replace(term, tied_to=tied_to, offsets=np.nan_to_num(held - self.at_anchor))

    def stated(self, table: Floats) -> Floats:
        """A category that was not met takes the average."""
        table = table - table[self.anchor] + self.at_anchor
        if self.axis.kind != "category" or self.axis.is_unshrunk:
            return table
        weights = self.exposure * self.has_claims
        average = np.log(divide(weights @ np.exp(table), weights.sum(), 1))
        return np.where(self.has_claims | (self.exposure > 0) | ~np.isnan(self.fixed), table, average)


def _largest(exposure: Floats, among: Flags) -> int:
    return int(np.argmax((1 + np.round(exposure, 6)) * among))
