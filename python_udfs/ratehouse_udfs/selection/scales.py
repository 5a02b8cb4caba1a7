"""A factor as edits see it: the book's levels, the values in them, and the rows that an edit names."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ratehouse_udfs.arrays import Flags, Floats, Integers, Texts, divide, sum_by
from ratehouse_udfs.smooth.steps import named_bounds
from ratehouse_udfs.tables import Side, numbers_in

MOST_DECIMALS = 9


@dataclass(frozen=True)
class Span:
    """The numbers from `lower` up to but not including `upper`, and some levels by name."""

    lower: float = np.inf
    upper: float = -np.inf
    names: tuple[str, ...] = ()

    def on(self, side: Side) -> Flags:
        is_named = np.isin(side.names, self.names) & (np.arange(len(side)) >= side.steps)
        return is_named | ((side.points >= self.lower) & (side.points < self.upper))


@dataclass(frozen=True, eq=False)
class Scale:
    side: Side
    is_whole: bool
    levels: Texts
    """Of each value that the book has."""
    numbers: Floats
    value_exposure: Floats

    def cut_at(self, cuts: Floats) -> "Scale":
        return replace(self, side=self.side.cut_at(cuts, self.is_whole))

    @cached_property
    def exposure(self) -> Floats:
        """By row."""
        return self._summed(self.value_exposure)

    @cached_property
    def centres(self) -> Floats:
        """The average number of each step."""
        average = divide(self._summed(self.value_exposure * np.nan_to_num(self.numbers)), self.exposure)
        return np.where(np.isnan(average), self.side.points, average)[: self.side.steps]

    @property
    def last_numbers(self) -> Floats:
        """The greatest that an edit can name in each row. NaN is an open end, or a name."""
        unit = 10.0 ** -max(self._decimals, _decimals_of(self.side.cuts))
        return np.round(self.side.upper - unit, MOST_DECIMALS)

    def rows_of(self, levels: Texts, numbers: Floats) -> Integers:
        """The row of each value, or -1."""
        by_name, by_number = self.side.named(levels), self.side.holding(numbers)
        return np.where((by_name >= self.side.steps) | (by_number < 0), by_name, by_number)

    def span(self, first: str | None, last: str | None) -> Span:
        """Both ends are included. Among numbers an empty end is open, and a name alone stands for that level."""
        side, names = self.side, tuple(self.side.names[self.side.steps :])
        if first is None and last is None:
            return Span(-np.inf, np.inf, names)
        ends = [each for each in (first, last) if each is not None]
        if all(each in names for each in ends):
            return Span(names=names[names.index(ends[0]) : names.index(ends[-1]) + 1])
        if last is None and set(listed := tuple(each.strip() for each in ends[0].split("|"))) <= set(names):
            return Span(names=listed)
        found = [each for each in map(self._bounds, ends) if each]
        if not side.steps or len(found) < len(ends):
            return Span()
        is_open = len(ends) == 1 and found[0][2]
        lower = -np.inf if is_open and first is None else found[0][0]
        return Span(lower, np.inf if is_open and last is None else found[-1][1])

    def _bounds(self, text: str) -> tuple[float, float, bool] | None:
        """Of a number or of a step's name, and whether it is a number."""
        side, given = self.side, np.array([text], dtype=object)
        number, row = numbers_in(given), side.named(given)[0]
        if 0 <= row < side.steps and side.holding(number)[0] != row:
            return side.starts[row], side.ends[row], False
        if not np.isnan(number[0]):
            unit = 10.0 ** -max(self._decimals, _decimals_of(number))
            return number[0], round(number[0] + unit, MOST_DECIMALS), True
        if bounds := named_bounds(text):
            return np.nan_to_num(bounds[0], nan=-np.inf), np.nan_to_num(bounds[1], nan=np.inf), False
        return None

    @cached_property
    def _decimals(self) -> int:
        return _decimals_of(self.numbers[~np.isnan(self.numbers)])

    def _summed(self, values: Floats) -> Floats:
        row = self.rows_of(self.levels, self.numbers)
        return sum_by(row[row >= 0], values[row >= 0], len(self.side))


def _decimals_of(numbers: Floats) -> int:
    fits = (np.allclose(numbers, np.round(numbers, places), rtol=1e-12, atol=0) for places in range(MOST_DECIMALS))
    return next((places for places, fit in enumerate(fits) if fit), MOST_DECIMALS)
