"""Factors, and the terms made of them. A term owns its table and its prior; the solver knows neither's meaning."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from ratehouse_udfs.arrays import Floats, Integers, Texts
from ratehouse_udfs.smooth import places
from ratehouse_udfs.smooth.priors import MOST_VARIANCE, Field, Shapes, centred

MOST_DENSE_LEVELS = 100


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

    @property
    def kind(self) -> str:
        return "place" if self.coordinates is not None else "curve" if self.ordered > 1 else "category"

    @cached_property
    def surface(self) -> Field:
        assert self.coordinates is not None
        return Field(places.innovations(self.coordinates))


@dataclass(frozen=True, eq=False)
class Term:
    """A table of log relativities, with an entry for each group of one axis, or each pair of groups of two."""

    axes: tuple[Axis, ...]
    groups: tuple[Integers, ...]
    """For each axis, the group of each level."""
    prior: Shapes | Field
    is_kept: bool = False
    """It stays in the fit, however little the data says for it."""
    tied_to: Integers | None = None
    offsets: Floats | None = None
    """A fixed entry takes the value of the one that it is tied to, plus its offset."""

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(axis.name for axis in self.axes)

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(int(each.max()) + 1 for each in self.groups)

    @property
    def size(self) -> int:
        return int(np.prod(self.shape))

    def entries(self, cells: Integers) -> Integers:
        entry = np.zeros(len(cells), dtype=np.int64)
        for axis, groups, size in zip(self.axes, self.groups, self.shape, strict=True):
            entry = entry * size + groups[axis.codes[cells]]
        return entry

    def tied(self, by_entry: Floats) -> Floats:
        return by_entry if self.tied_to is None else by_entry[self.tied_to]

    def table(self, values: Floats) -> Floats:
        return values if self.offsets is None else self.tied(values) + self.offsets


def intercept() -> Term:
    return Term((), (), Shapes(np.ones((1, 1, 1)), least=1e4, most=1e4), is_kept=True)


def one_way(axis: Axis, weights: Floats) -> Term:
    """`weights` is the volume of each level."""
    size = len(axis.levels)
    prior: Shapes | Field
    if axis.is_unshrunk:
        prior = Shapes(np.eye(size)[None], least=MOST_VARIANCE)
    elif axis.coordinates is not None:
        prior = axis.surface
    elif axis.kind == "curve":
        distance = step_distances(axis.ordered)
        # A smooth trend, a random walk for its kinks, and steps that go their own way.
        shapes = [(1 + np.sqrt(3) * distance) * np.exp(-np.sqrt(3) * distance), 1 - distance, np.eye(axis.ordered)]
        padded = [np.pad(centred(each, weights[: axis.ordered]), (0, size - axis.ordered)) for each in shapes]
        others = [np.diag(1.0 * (np.arange(size) >= axis.ordered))] if size > axis.ordered else []
        prior = Shapes(np.array(padded + others))
    elif size > MOST_DENSE_LEVELS:
        prior = Field([sparse.eye_array(size, format="csr")])
    else:
        prior = Shapes(centred(np.eye(size), weights)[None])
    return Term((axis,), (np.arange(size),), prior, is_kept=axis.is_unshrunk)


def step_distances(steps: int) -> Floats:
    position = np.linspace(0, 1, steps)
    return np.abs(position[:, None] - position)
