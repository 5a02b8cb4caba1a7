"""Triangles of one shape as one array, with the actuary's choices beside them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ratehouse_udfs.arrays import Array, Flags, Floats, Integers, Texts, difference, distinct_rows

# Bounds the largest temporary array, (triangle, origin, origin, age), of the rank test.
BATCH_ELEMENTS = 20_000_000


@dataclass(frozen=True)
class Triangles:
    cumulative: Floats
    origins: Integers
    """(triangle, origin): the month in which each starts, counted from January of year 0."""
    ages: Integers
    """(triangle, age), in months."""

    @classmethod
    def yearly(cls, cumulative: ArrayLike) -> "Triangles":
        """From one triangle, or several, whose origins and ages are a year apart."""
        values = np.array(cumulative, dtype=float, ndmin=3)
        count, origins, ages = values.shape
        return cls(
            values, np.tile(12 * np.arange(origins), (count, 1)), np.tile(12 * np.arange(1, ages + 1), (count, 1))
        )

    @cached_property
    def latest_age(self) -> Integers:
        """(triangle, origin): the position of the last known cell."""
        return self.cumulative.shape[2] - 1 - np.argmax(~np.isnan(self.cumulative[..., ::-1]), axis=2)

    @cached_property
    def latest(self) -> Floats:
        return self.at_latest(self.cumulative)

    @cached_property
    def is_future(self) -> Flags:
        return np.arange(self.cumulative.shape[2]) > self.latest_age[..., None]

    @cached_property
    def months(self) -> Integers:
        """The month after each cell's valuation. Cells of a diagonal share it."""
        return self.origins[..., None] + self.ages[:, None, :]

    @cached_property
    def increments(self) -> Floats:
        before = np.pad(self.cumulative[..., :-1], ((0, 0), (0, 0), (1, 0)))
        return difference(self.cumulative, before)

    @cached_property
    def years_old(self) -> Floats:
        """(triangle, origin, age): how long before the latest diagonal each cell was valued."""
        latest = self.at_latest(self.months).max(axis=1)
        return (latest[:, None, None] - self.months) / 12

    @cached_property
    def origin_months(self) -> Integers:
        """(triangle,): the length of an origin period. A lone origin is taken to be as long as its first age."""
        return np.diff(self.origins).min(axis=1) if self.origins.shape[1] > 1 else self.ages[:, 0]

    def link_weights(self, recency: Floats | float) -> Floats:
        """(triangle, origin, age - 1)."""
        return np.reshape(recency, (-1, 1, 1)) ** np.maximum(self.years_old[..., 1:], 0)

    def at_latest(self, values: Array) -> Array:
        """Each origin's value at its latest age, from (triangle, origin, age) or (triangle, age)."""
        if values.ndim == 2:
            return np.take_along_axis(values, self.latest_age, axis=1)
        return np.take_along_axis(values, self.latest_age[..., None], axis=2)[..., 0]


@dataclass(frozen=True)
class Choices:
    """Each is a scalar, or an array of the shape given. NaN leaves the choice to the data."""

    is_simple_average: Flags | bool = False  # (triangle,)
    last_periods: Floats | float = np.nan  # (triangle,)
    tail_curve: Texts | str = "none"  # (triangle,)
    tail_factor: Floats | float = np.nan  # (triangle,)
    is_excluded: Flags | bool = False  # (triangle, origin, age - 1)
    selected_factors: Floats | float = np.nan  # (triangle, age - 1)
    earned_share: Floats | float = 1.0  # (triangle, origin): under 1 for an origin that the valuation date cuts short
    recency: Floats | float = (
        1.0  # (triangle,): a link ratio's weight is multiplied by this for each year that it is old
    )


def by_shape(
    triangle: Integers, origin: Integers, age: Integers, cumulative: Floats
) -> Iterator[tuple[Integers, Triangles]]:
    """Long rows -> batches of one shape, each with the numbers of its triangles."""
    if not len(triangle):
        return
    origin_position, origin_count = _positions(triangle, origin)
    age_position, age_count = _positions(triangle, age)
    firsts, shape_of = distinct_rows(origin_count, age_count)
    for shape, first in enumerate(firsts):
        height, width = int(origin_count[first]), int(age_count[first])
        alike = np.flatnonzero(shape_of == shape) if height else np.empty(0, dtype=np.int64)
        size = max(1, BATCH_ELEMENTS // max(height * height * width, 1))
        for start in range(0, len(alike), size):
            numbers = alike[start : start + size]
            slot = np.full(len(origin_count), -1)
            slot[numbers] = np.arange(len(numbers))
            rows = np.flatnonzero(slot[triangle] >= 0)
            t, i, j = slot[triangle[rows]], origin_position[rows], age_position[rows]
            values = np.full((len(numbers), height, width), np.nan)
            origins, ages = np.zeros((len(numbers), height), np.int64), np.zeros((len(numbers), width), np.int64)
            values[t, i, j], origins[t, i], ages[t, j] = cumulative[rows], origin[rows], age[rows]
            yield numbers, Triangles(values, origins, ages)


def _positions(triangle: Integers, value: Integers) -> tuple[Integers, Integers]:
    """Each row's rank among its triangle's distinct values, and how many each triangle has."""
    # Months lie in a short range, so marking them is quicker than sorting.
    offset = value - value.min()
    code = (np.cumsum(np.bincount(offset) > 0) - 1)[offset]
    is_present = np.zeros((triangle.max() + 1, code.max() + 1), dtype=bool)
    is_present[triangle, code] = True
    ranks = np.cumsum(is_present, axis=1)
    return ranks[triangle, code] - 1, ranks[:, -1]
