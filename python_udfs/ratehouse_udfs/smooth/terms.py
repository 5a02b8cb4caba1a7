"""Factors, and the terms made of them. A term owns its table and its prior; the solver knows neither's meaning."""

from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np
from scipy import sparse
from scipy.special import ndtri

from ratehouse_udfs.arrays import Floats, Integers, Texts, divide
from ratehouse_udfs.smooth import places
from ratehouse_udfs.smooth.averaging import MOST_VARIANCE
from ratehouse_udfs.smooth.breaks import break_shapes
from ratehouse_udfs.smooth.priors import Field, Shapes, centred

MOST_DENSE_LEVELS = 100
# The usual variance of each shape, as a multiple of the book's scale. A curve's are in the order of `_curve`.
CURVE_SIZES, CATEGORY_SIZE, UNORDERED_SIZE = (0.5, 0.3, 0.1, 0.01), 0.3, 4
# A bend's correlation falls by e over this share of the curve.
REACH = 0.4
# Tails count as far as this quantile.
TAIL = 0.005


@dataclass(frozen=True)
class Axis:
    """A factor, and what the actuary has said of it."""

    name: str
    levels: Texts
    codes: Integers
    """The level of each cell."""
    ordered: int = 0
    """This many of the first levels are the steps of a number."""
    coordinates: Floats | None = None
    """(level, 2): latitude and longitude of places; NaN where they are not known."""
    direction: int = 0
    """1 if the price may only rise along the steps, and -1 if it may only fall."""
    is_control: bool = False
    is_unshrunk: bool = False
    """Its levels take all their own experience, so that no other factor stands in for a part of it."""
    keeps_steps: bool = False
    """Someone chose its steps, so none are merged."""

    @property
    def kind(self) -> str:
        return "place" if self.coordinates is not None else "curve" if self.ordered > 1 else "category"

    @cached_property
    def surface(self) -> Field:
        assert self.coordinates is not None
        return Field(places.innovations(self.coordinates))


@dataclass(frozen=True, eq=False)
class Term:
    """A table of log relativities, with an entry for each group of an axis, or each combination of groups.

    It is known by its factors, so that what one fit found of it serves another.
    """

    axes: tuple[Axis, ...]
    groups: tuple[Integers, ...]
    """For each axis, the group of each level."""
    prior: Shapes | Field | None = None
    """Of a one-way term."""
    is_kept: bool = False
    """It was asked for, and stays however little the data says for it."""
    tied_to: Integers | None = None
    offsets: Floats | None = None
    """A fixed entry takes the value of the one that it is tied to, plus its offset."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Term) and self.names == other.names

    def __hash__(self) -> int:
        return hash(self.names)

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(axis.name for axis in self.axes)

    @cached_property
    def shape(self) -> tuple[int, ...]:
        return tuple(int(each.max()) + 1 for each in self.groups)

    @cached_property
    def size(self) -> int:
        return int(np.prod(self.shape))

    @property
    def is_directed(self) -> bool:
        return any(axis.direction for axis in self.axes)

    def entries(self, cells: Integers) -> Integers:
        if not self.axes:
            return np.zeros(len(cells), dtype=np.int64)
        strides = np.cumprod([1, *self.shape[:0:-1]])[::-1]
        sides = zip(self.axes, self.groups, strides, strict=True)
        return reduce(np.add, ((groups * stride).take(axis.codes.take(cells)) for axis, groups, stride in sides))

    def at(self, table: Floats, cells: Integers) -> Floats:
        if len(self.axes) == 1:
            return table[self.groups[0]].take(self.axes[0].codes.take(cells))
        return table[self.entries(cells)]

    def tied(self, by_entry: Floats) -> Floats:
        return by_entry if self.tied_to is None else by_entry[self.tied_to]

    def table(self, values: Floats) -> Floats:
        return values if self.offsets is None else self.tied(values) + self.offsets


def intercept() -> Term:
    return Term((), (), Shapes(np.ones((1, 1, 1)), np.ones(1), variance=1e4))


def one_way(axis: Axis, weights: Floats) -> Term:
    """`weights` is the volume of each level."""
    size = len(axis.levels)
    prior: Shapes | Field
    if axis.is_unshrunk:
        prior = Shapes(np.eye(size)[None], np.ones(1), variance=MOST_VARIANCE)
    elif axis.coordinates is not None:
        prior = axis.surface
    elif axis.kind == "curve":
        prior = _curve(axis, weights)
    elif size > MOST_DENSE_LEVELS:
        prior = Field([sparse.eye_array(size, format="csr")])
    else:
        breaks = break_shapes(size, 0) if size > 3 else None
        prior = Shapes(centred(np.eye(size), weights)[None], np.array([CATEGORY_SIZE]), breaks)
    return Term((axis,), (np.arange(size),), prior)


def _curve(axis: Axis, weights: Floats) -> Shapes:
    """A line, a smooth bend, a random walk for its kinks, and steps that go their own way."""
    size, weights = len(axis.levels), weights[: axis.ordered]
    position = step_positions(weights)
    distance = np.abs(position[:, None] - position)
    bend = (1 + distance / REACH) * np.exp(-distance / REACH)
    shapes: list[Floats] = [np.outer(position, position), bend, 1 - distance, np.eye(axis.ordered)]
    padded = [np.pad(centred(each, weights), (0, size - axis.ordered)) for each in shapes]
    others = [np.diag(1.0 * (np.arange(size) >= axis.ordered))] if size > axis.ordered else []
    return Shapes(
        np.array(padded + others),
        np.array([*CURVE_SIZES, *[UNORDERED_SIZE] * len(others)]),
        break_shapes(size, axis.ordered),
    )


def step_positions(weights: Floats) -> Floats:
    """From 0 to 1: halfway between even spacing and the normal scores of the volume, which widen the tails."""
    shares = (weights + 1e-9) / (weights + 1e-9).sum()
    below = np.cumsum(shares) - shares / 2
    gaps = np.diff(ndtri(TAIL + (1 - 2 * TAIL) * below))
    return np.append(0, np.cumsum(divide(gaps, gaps.sum(), 1 / len(gaps)) + 1 / len(gaps)) / 2)


def step_distances(steps: int) -> Floats:
    position = np.linspace(0, 1, steps)
    return np.abs(position[:, None] - position)
