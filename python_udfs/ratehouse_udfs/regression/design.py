"""Factors, and the design matrices built from them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from ratehouse_udfs.arrays import Array, Floats, Integers, Texts, distinct_rows, sum_by
from ratehouse_udfs.indicators import Indicators


@dataclass(frozen=True)
class Factor:
    name: str
    levels: Texts
    codes: Integers
    """The level of each cell."""
    tied_to: Integers
    """For each level, the level whose coefficient it shares: itself, unless merged."""
    is_ordered: bool = False

    @classmethod
    def of(cls, name: str, level_by_cell: Texts, rank_by_cell: Array | None = None) -> "Factor":
        """With ranks, levels are in that order, and only neighbours merge."""
        # By hashing, since sorting the cells' texts would take longer than a fit.
        names = sorted(set(level_by_cell))
        numbers = {level: number for number, level in enumerate(names)}
        codes, ranks = np.fromiter(map(numbers.get, level_by_cell), np.int64), np.full(len(names), np.nan)
        ranks[codes] = np.nan if rank_by_cell is None else rank_by_cell
        order, is_ordered = np.argsort(ranks, kind="stable"), not np.isnan(ranks).all()
        levels = np.array(list(map(str, names)), dtype=object)[order]
        return cls(name, levels, np.argsort(order)[codes], np.arange(len(levels)), is_ordered)

    def crossed(self, other: "Factor") -> "Factor":
        first, codes = distinct_rows(self.codes, other.codes)
        levels = self.levels[self.codes[first]] + ":" + other.levels[other.codes[first]]
        return Factor(f"{self.name}:{other.name}", levels, codes, np.arange(len(levels)))

    def merged(self, kept: int, absorbed: int) -> "Factor":
        return replace(self, tied_to=np.where(self.tied_to == absorbed, kept, self.tied_to))

    def totals(self, by_cell: Floats) -> Floats:
        """For each level, the total over it and the levels tied to it."""
        return sum_by(self.tied_to[self.codes], by_cell, len(self.levels))[self.tied_to]


@dataclass(frozen=True)
class Design:
    """An intercept in column 0, then a column for each level that has a coefficient of its own."""

    factors: Sequence[Factor]
    columns: list[Integers]
    """Per factor and level, its column; -1 for none."""
    cell_count: int

    @cached_property
    def width(self) -> int:
        return 1 + max((int(each.max(initial=0)) for each in self.columns), default=0)

    @cached_property
    def matrix(self) -> sparse.sparray:
        by_cell = [columns[factor.codes] for factor, columns in zip(self.factors, self.columns, strict=True)]
        position = np.column_stack([np.zeros(self.cell_count, dtype=np.int64), *by_cell])
        columns, starts = position[position >= 0], np.append(0, np.cumsum((position >= 0).sum(axis=1)))
        matrix = sparse.csr_array((np.ones(len(columns)), columns, starts), (self.cell_count, self.width))
        return matrix.toarray() if self._is_small else matrix

    @property
    def _is_small(self) -> bool:
        return self.cell_count * self.width**2 < 5_000_000

    @cached_property
    def _indicators(self) -> Indicators:
        codes = [np.zeros(self.cell_count, dtype=np.int64), *(factor.codes for factor in self.factors)]
        return Indicators(codes, [1, *map(len, self.columns)])

    def cross_product(self, weights: Floats, other: "Design | None" = None) -> Floats:
        is_mostly_weighed = np.count_nonzero(weights) >= len(weights) / 8
        if (other is None or other is self) and is_mostly_weighed and not self._is_small:
            by_level = np.concatenate([[0], *self.columns])[:, None] == np.arange(self.width)
            columns = sparse.csr_array(by_level, dtype=float)
            return columns.T @ self._indicators.cross_product(weights) @ columns
        left, right = self.matrix, (other or self).matrix
        if sparse.issparse(left) and not is_mostly_weighed:
            cells = np.flatnonzero(weights)
            left, right, weights = left[cells], right[cells], weights[cells]
        product = left.T @ (right * weights[:, None])
        return product.toarray() if sparse.issparse(product) else np.asarray(product)

    def by_level(self, by_column: Floats, otherwise: float = 0) -> list[Floats]:
        return [np.where(columns >= 0, by_column[columns], otherwise) for columns in self.columns]


def base_level(factor: Factor, exposure: Floats, claims: Floats) -> int:
    """The most exposed level that has claims."""
    return int(factor.tied_to[np.argmax((1 + np.round(factor.totals(exposure), 6)) * (factor.totals(claims) > 0))])


def same_levels(factors: Iterable[Factor], cell_count: int) -> Integers:
    """Numbers the cells, alike where they differ only in factors other than these."""
    key, size = np.zeros(cell_count, dtype=np.int64), 1
    for factor in factors:
        if size * len(factor.levels) > 2**62:
            key, size = np.unique(key, return_inverse=True)[1], cell_count
        key, size = key * len(factor.levels) + factor.codes, size * len(factor.levels)
    return np.unique(key, return_inverse=True)[1]


def every_level(factors: Sequence[Factor], cell_count: int) -> Design:
    """No base level: only a penalty makes this design identifiable."""
    return _numbered(factors, [np.ones(len(factor.levels), dtype=bool) for factor in factors], cell_count)


def against_base(
    factors: Sequence[Factor], exposure: Floats, claims: Floats, is_severity: bool = False
) -> tuple[Design, Floats]:
    """A design of full rank, and a weight of 1 on the cells that inform it.

    A level without claims has a maximum-likelihood relativity of 0, at which its cells add nothing to the
    likelihood. So it gets no column and its cells no weight. Of aliased levels, the first keeps its column.
    """
    informs, wanted = np.ones(len(exposure)), []
    for factor in factors:
        has_claims, own = factor.totals(claims) > 0, np.arange(len(factor.levels))
        informs = informs * has_claims[factor.codes]
        wanted.append(has_claims & (factor.tied_to == own) & (own != base_level(factor, exposure, claims)))
    design = _numbered(factors, wanted, len(exposure))
    independent = _independent_columns(design.cross_product(informs * (claims > 0 if is_severity else exposure > 0)))
    if not independent.all():
        wanted = [own & independent[columns] for own, columns in zip(wanted, design.columns, strict=True)]
        design = _numbered(factors, wanted, len(exposure))
    return design, informs


def _numbered(factors: Sequence[Factor], wanted: list[Array], cell_count: int) -> Design:
    columns, used = [], 0
    for factor, has_column in zip(factors, wanted, strict=True):
        columns.append(np.where(has_column, used + np.cumsum(has_column), -1)[factor.tied_to])
        used += has_column.sum()
    return Design(factors, columns, cell_count)


def _independent_columns(gram: Floats) -> Array:
    """Cholesky's method, passing over each column that the earlier ones already give."""
    lower = np.zeros_like(gram)
    for column in range(len(gram)):
        rest = gram[column:, column] - lower[column:, :column] @ lower[column, :column]
        if rest[0] > 1e-9 * max(gram[column, column], 1):
            lower[column:, column] = rest / np.sqrt(rest[0])
    return np.diag(lower) > 0
