"""Breaks in a table: a jump between two steps, or one level that stands out. They are rare, and can be large."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import expit, logsumexp, softmax

from ratehouse_udfs.arrays import Floats

MOST_BREAKS, VARIANCE = 6, 0.2
# Most books have few breaks, and some are made of them. These are the odds of one in a table, and their chances.
ODDS, CHANCES = np.array([0.02, 0.2, 1.0]), np.array([0.7, 0.2, 0.1])
LEAST_CHANCE = 0.15


def break_shapes(size: int, ordered: int) -> Floats:
    """(entry, break)."""
    entry = np.arange(size)[:, None]
    return np.hstack([np.eye(size), (entry >= np.arange(2, ordered - 1)) & (entry < ordered)])


@dataclass(frozen=True)
class Breaks:
    """The breaks that a table could have, with the score and the information that the fit leaves on it."""

    shapes: Floats
    score: Floats
    information: Floats

    def given(self, variances: Floats) -> "Breaks":
        """Once the fit has breaks of these variances too. A negative one takes a break out."""
        if not variances.any():
            return self
        system = np.eye(len(self.score)) + self.information @ (self.shapes * variances) @ self.shapes.T
        solved = np.linalg.solve(system, np.column_stack([self.score, self.information]))
        return Breaks(self.shapes, solved[:, 0], solved[:, 1:])

    @cached_property
    def spreads(self) -> Floats:
        return VARIANCE * (self.shapes * (self.information @ self.shapes)).sum(axis=0).clip(0)

    @cached_property
    def evidence(self) -> Floats:
        """For one more break, by its place, with the chance of that place."""
        shown = VARIANCE * (self.score @ self.shapes) ** 2 / (1 + self.spreads)
        return (shown - np.log1p(self.spreads)) / 2 - np.log(len(shown))

    def variances(self, odds: float) -> Floats:
        """Finds them one at a time. A break whose place is in doubt is shared among its possible places."""
        left, found = self, np.zeros(self.shapes.shape[1])
        for _ in range(MOST_BREAKS):
            share = (expit(logsumexp(left.evidence) + np.log(odds)) - LEAST_CHANCE) / (1 - LEAST_CHANCE)
            if share <= 0:
                break
            # This variance follows the data as far as the average over a break and none does.
            added = softmax(left.evidence) * share * VARIANCE / (1 + (1 - share) * left.spreads)
            left, found, odds = left.given(added), found + added, odds / 2
        return found


def odds_of_a_break(tables: Sequence[Breaks]) -> float:
    evidence = np.array([logsumexp(each.evidence) for each in tables])[:, None]
    by_odds = (np.logaddexp(0, evidence + np.log(ODDS)) - np.log1p(ODDS)).sum(axis=0)
    return float(softmax(by_odds + np.log(CHANCES)) @ ODDS)
