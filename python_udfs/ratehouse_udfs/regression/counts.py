"""Claim counts as a histogram: each row stands for `risks` risks of one cell, count and exposure."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property

import numpy as np
from scipy.special import xlogy

from ratehouse_udfs.arrays import Flags, Floats, Integers, distinct_rows, divide, sum_by
from ratehouse_udfs.regression.design import Factor


@dataclass(frozen=True)
class Counts:
    cell: Integers
    count: Floats
    exposure: Floats
    """Of each risk, times the share of its claims reported so far."""
    risks: Floats
    fold: Integers
    year: Integers
    bucket: Integers
    """Rows of one bucket have nearly the same exposure."""
    cell_count: int

    def where(self, keep: Flags) -> "Counts":
        return Counts(*(getattr(self, each.name)[keep] for each in fields(self)[:-1]), self.cell_count)  # type: ignore[call-arg]

    @cached_property
    def pooled(self) -> "Counts":
        """The same histogram, over all folds and years."""
        first, row = distinct_rows(self.cell, self.count, self.bucket)
        risks, nothing = sum_by(row, self.risks), np.zeros(len(first), dtype=np.int64)
        exposure = sum_by(row, self.risks * self.exposure) / risks
        return Counts(
            self.cell[first], self.count[first], exposure, risks, nothing, nothing, self.bucket[first], self.cell_count
        )

    @cached_property
    def cell_claims(self) -> Floats:
        return sum_by(self.cell, self.risks * self.count, self.cell_count)

    @cached_property
    def cell_exposure(self) -> Floats:
        return sum_by(self.cell, self.risks * self.exposure, self.cell_count)

    def by_fold(self) -> tuple[Floats, Floats]:
        """Claims and exposure, each (fold, cell)."""
        shape = (int(self.fold.max()) + 1, self.cell_count)
        index = self.fold * self.cell_count + self.cell
        claims, exposure = (
            sum_by(index, self.risks * each, shape[0] * shape[1]) for each in (self.count, self.exposure)
        )
        return claims.reshape(shape), exposure.reshape(shape)

    @cached_property
    def dispersion(self) -> float:
        """How much more than Poisson counts a cell's folds differ. Folds hold whole contracts, which differ too."""
        claims, exposure = self.by_fold()
        share = divide(exposure, self.cell_exposure, 0)
        size = np.maximum(self.cell_exposure, 1e-300)
        observed = (((claims - share * self.cell_claims) ** 2).sum(axis=0) / size).sum()
        return max(1.0, float(divide(observed, (self.cell_claims / size) @ (1 - (share**2).sum(axis=0)), 1)))


@dataclass(frozen=True)
class Specification:
    factors: Sequence[Factor]
    zero_factors: Sequence[Factor] = field(default_factory=list)
    interactions: Sequence[Factor] = field(default_factory=list)


def poisson_deviance(observed: Floats, expected: Floats) -> Floats:
    expected = np.maximum(expected, 1e-12)
    return 2 * (xlogy(observed, observed / expected) - observed + expected)
