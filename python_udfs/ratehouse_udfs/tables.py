"""Rate tables as arrays. Two tables of one factor need not have the same rows, and each can be read on the other's."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ratehouse_udfs.arrays import Array, Flags, Floats, Integers, Texts
from ratehouse_udfs.smooth.steps import step_names

NUMBER = r"^-?\d+(\.\d+)?$"


@dataclass(frozen=True, eq=False)
class Side:
    """The rows of one factor: its steps in their order, and then its names. NaN is an open end, or no step."""

    factor: str
    names: Texts
    lower: Floats
    upper: Floats

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def steps(self) -> int:
        return int(np.count_nonzero(~np.isnan(self.lower) | ~np.isnan(self.upper)))

    @property
    def starts(self) -> Floats:
        return np.nan_to_num(self.lower[: self.steps], nan=-np.inf)

    @property
    def ends(self) -> Floats:
        return np.nan_to_num(self.upper[: self.steps], nan=np.inf)

    @property
    def cuts(self) -> Floats:
        return np.unique([each for each in np.append(self.lower, self.upper) if not np.isnan(each)])

    @property
    def points(self) -> Floats:
        """A number inside each step, and NaN for a name."""
        closed = (self.lower + self.upper) / 2
        return np.where(np.isnan(closed), np.fmin(self.lower, np.nextafter(self.upper, -np.inf)), closed)

    def holding(self, numbers: Floats) -> Integers:
        """The step of each number, or -1."""
        if not self.steps:
            return np.full(len(numbers), -1)
        step = np.searchsorted(self.starts, numbers, side="right") - 1
        return np.where(numbers < self.ends[step], step, -1)

    def named(self, names: Texts) -> Integers:
        """The row of each name, or -1."""
        found = pc.index_in(pa.array(names, pa.string()), pa.array(self.names, pa.string()))
        return found.fill_null(-1).to_numpy().astype(np.int64)

    def rows_of(self, other: "Side") -> Integers:
        """For each of the other's rows, the one here that holds it, or -1."""
        by_name = self.named(other.names)
        by_number = self.holding(other.points if other.steps else numbers_in(other.names))
        return np.where((by_name >= self.steps) | ((by_number < 0) & (other.steps == 0)), by_name, by_number)

    def cut_at(self, cuts: Floats, is_whole: bool) -> "Side":
        """A step that a cut runs through becomes two."""
        cuts = np.setdiff1d(cuts[self.holding(cuts) >= 0], self.starts)
        starts = np.sort(np.append(self.starts, cuts))
        step = np.searchsorted(self.starts, starts, side="right") - 1
        ends = np.minimum(np.append(starts[1:], np.inf)[: len(starts)], self.ends[step])
        lower, upper = (np.where(np.isinf(each), np.nan, each) for each in (starts, ends))
        names, is_cut = self.names[step], np.bincount(step, minlength=1)[step] > 1
        names[is_cut] = step_names(lower[is_cut], upper[is_cut], is_whole and not (cuts % 1).any())
        rest = slice(self.steps, None)
        parts = zip((names, lower, upper), (self.names, self.lower, self.upper), strict=True)
        return Side(self.factor, *(np.append(steps, own[rest]) for steps, own in parts))

    def groups(self, changes: Flags) -> Integers:
        """Numbers the runs of steps. `changes` says where a row differs from the one before."""
        starts = np.append(True, changes | (self.lower[1:] != self.upper[:-1]))
        # One row for all numbers would have no bound, and so would match a name.
        starts[self.steps // 2] |= not starts[1 : self.steps].any()
        return np.cumsum(starts) - 1

    def grouped(self, groups: Integers, is_whole: bool, known: Sequence["Side"] = ()) -> "Side":
        """A run of steps takes the name that a `known` side has for it."""
        _, first, count = np.unique(groups, return_index=True, return_counts=True)
        names, lower, upper = self.names[first], self.lower[first], self.upper[first + count - 1]
        is_whole = is_whole and not (self.cuts % 1).any()
        names[count > 1] = step_names(lower[count > 1], upper[count > 1], is_whole)
        own = Side(self.factor, names, lower, upper)
        for side in (each for each in known if each.steps and own.steps):
            row = side.holding(own.points[: own.steps])
            is_same = (row >= 0) & (side.starts[row] == own.starts) & (side.ends[row] == own.ends)
            names[: own.steps][is_same] = side.names[row[is_same]]
        return own


@dataclass(frozen=True, eq=False)
class Table:
    sides: tuple[Side, ...]
    relativities: Floats
    exposure: Floats

    @property
    def factors(self) -> tuple[str, ...]:
        return tuple(side.factor for side in self.sides)

    def side(self, factor: str) -> Side:
        return self.sides[self.factors.index(factor)]

    def on(self, sides: Sequence[Side], values: Floats | None = None) -> Floats:
        """Its relativities, or other values, on other sides of the same factors. NaN where it has no row."""
        order = [self.factors.index(side.factor) for side in sides]
        turned = (self.relativities if values is None else values).transpose(order)
        padded = np.pad(turned.astype(float), (0, 1), constant_values=np.nan)
        return padded[np.ix_(*(self.side(side.factor).rows_of(side) for side in sides))]


@dataclass(frozen=True)
class Rates:
    """A base rate, and the tables that multiply it. A term has two tables if frequency and severity each have one."""

    base: float = np.nan
    tables: list[Table] = field(default_factory=list)

    def of(self, factors: Sequence[str]) -> list[Table]:
        return [table for table in self.tables if set(table.factors) == set(factors)]

    def on(self, sides: Sequence[Side]) -> Floats:
        """A term's relativities. A level that is not known has NaN alone, and 1 beside another factor."""
        product = np.ones([len(side) for side in sides])
        for table in self.of([side.factor for side in sides]):
            product *= table.on(sides) if len(sides) == 1 else np.nan_to_num(table.on(sides), nan=1)
        return product

    def terms(self, factors: Sequence[str]) -> list[tuple[str, ...]]:
        """Those that have no other factor, with the factors in this order."""
        order = list(factors).index
        found = {tuple(sorted(each.factors, key=order)) for each in self.tables if {*each.factors} <= {*factors}}
        return sorted(found, key=lambda names: (len(names), list(map(order, names))))


def numbers_in(names: Texts) -> Floats:
    """NaN for a name that is no number."""
    texts = pa.array(names, pa.string())
    numbers = pc.if_else(pc.match_substring_regex(texts, NUMBER), texts, None).cast(pa.float64())
    return numbers.to_numpy(zero_copy_only=False)


def changes_in(*columns: Array) -> Flags:
    """Where any column differs from the row before."""
    stacked = np.column_stack(columns).astype(float)
    return ~np.isclose(stacked[1:], stacked[:-1], rtol=1e-10, atol=0, equal_nan=True).all(axis=1)


def filled(relativities: Floats, exposure: Floats) -> Floats:
    """A level that has none takes the average."""
    is_known = ~np.isnan(relativities)
    average = np.average(relativities[is_known], weights=exposure[is_known] + 1e-9) if is_known.any() else 1
    return np.where(is_known, relativities, average)
