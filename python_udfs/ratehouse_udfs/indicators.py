"""A design matrix of indicators, kept as codes. Small factors share one code, so that a pass serves several."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ratehouse_udfs.arrays import Floats, Integers, sum_by

# The table of two such codes stays in the processor's cache.
MOST_COMBINATIONS = 400


@dataclass(frozen=True)
class _Pack:
    codes: Integers
    """The combination of each row."""
    columns: Integers
    """(combination, factor)."""

    @cached_property
    def own_columns(self) -> Integers:
        return np.unique(self.columns)

    @cached_property
    def matrix(self) -> Floats:
        """(combination, own column)."""
        return (self.columns[:, :, None] == self.own_columns).sum(axis=1, dtype=float)


class Indicators:
    """Each factor has a column for each of its levels, and each row has a 1 in one of them.

    Only the first `crossed` factors, or else all, are in the cross product.
    """

    def __init__(self, codes: Sequence[Integers], sizes: Sequence[int], crossed: int | None = None) -> None:
        crossed, starts = len(sizes) if crossed is None else crossed, np.cumsum([0, *sizes])
        self.width, self._crossed_width = int(starts[-1]), int(starts[crossed])
        most = min(np.sqrt(len(codes[0])), MOST_COMBINATIONS)
        groups: list[list[int]] = []
        for factor in sorted(range(crossed), key=lambda factor: -sizes[factor]):
            with_room = [each for each in groups if np.prod([sizes[other] for other in [*each, factor]]) <= most]
            if with_room:
                with_room[0].append(factor)
            else:
                groups.append([factor])
        self._packs = []
        for group in groups + [[factor] for factor in range(crossed, len(sizes))]:
            shape = [sizes[factor] for factor in group]
            joint = np.ravel_multi_index([codes[factor] for factor in group], shape)
            self._packs.append(_Pack(np.asarray(joint), np.indices(shape).reshape(len(group), -1).T + starts[group]))
        self._crossed = self._packs[: len(groups)]

    def __matmul__(self, values: Floats) -> Floats:
        total = np.zeros(len(self._packs[0].codes))
        for pack in self._packs:
            total += values[pack.columns].sum(axis=1).take(pack.codes, mode="clip")
        return total

    def sums(self, weights: Floats) -> Floats:
        """By column."""
        total = np.zeros(self.width)
        for pack in self._packs:
            own = sum_by(pack.codes, weights, len(pack.columns))
            total += sum_by(pack.columns.ravel(), own.repeat(pack.columns.shape[1]), self.width)
        return total

    def cross_product(self, weights: Floats) -> Floats:
        product = np.zeros((self._crossed_width, self._crossed_width))
        for number, pack in enumerate(self._crossed):
            own, size = pack.own_columns, len(pack.columns)
            product[np.ix_(own, own)] = pack.matrix.T * sum_by(pack.codes, weights, size) @ pack.matrix
            for other in self._crossed[:number]:
                table = sum_by(other.codes * size + pack.codes, weights, size * len(other.columns))
                block = other.matrix.T @ table.reshape(-1, size) @ pack.matrix
                product[np.ix_(other.own_columns, own)], product[np.ix_(own, other.own_columns)] = block, block.T
        return product
