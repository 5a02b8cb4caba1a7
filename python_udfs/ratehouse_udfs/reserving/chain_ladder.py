"""Chain Ladder.

>>> chain_ladder(Triangles.yearly([[100, 150], [120, np.nan]])).reserves.tolist()
[[0.0, 60.0]]
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ratehouse_udfs.arrays import Flags, Floats, divide, sum_origins
from ratehouse_udfs.reserving.tail import fitted_tail
from ratehouse_udfs.reserving.triangles import Choices, Triangles


@dataclass(frozen=True)
class ChainLadder:
    triangles: Triangles
    choices: Choices
    is_used: Flags
    """(triangle, origin, age - 1): the link ratios that count."""
    has_volume: Flags
    averages: Floats
    """(triangle, age - 1), before any factor picked by hand."""
    factors: Floats
    """(triangle, age): the last is the tail. NaN in a triangle without any link ratio, unless picked by hand."""
    has_failed_tail: Flags

    @cached_property
    def to_ultimate(self) -> Floats:
        return np.cumprod(self.factors[:, ::-1], axis=1)[:, ::-1]

    @cached_property
    def projected(self) -> Floats:
        """(triangle, origin, age + 1): known cells, then forecasts for whole periods, then the ultimate."""
        cells = np.concatenate([self.triangles.cumulative, self.triangles.latest[..., None]], axis=2)
        for age in range(self.factors.shape[1]):
            forecast = cells[..., age] * self.factors[:, None, age]
            cells[..., age + 1] = np.where(self.triangles.latest_age <= age, forecast, cells[..., age + 1])
        return cells

    @cached_property
    def earned_share(self) -> Floats:
        return np.broadcast_to(self.choices.earned_share, self.triangles.latest.shape)

    @cached_property
    def remaining(self) -> Floats:
        """(triangle, origin): ultimate over latest."""
        return np.take_along_axis(self.to_ultimate, self.triangles.latest_age, axis=1) * self.earned_share

    @cached_property
    def reserves(self) -> Floats:
        return self.triangles.latest * (self.remaining - 1) + 0.0

    @cached_property
    def developing(self) -> Floats:
        """(triangle, origin, age): the cells that a factor still has to act on, else 0."""
        ahead = np.arange(self.factors.shape[1]) >= self.triangles.latest_age[..., None]
        return np.where(ahead, self.projected[..., :-1], 0)


def chain_ladder(triangles: Triangles, choices: Choices | None = None) -> ChainLadder:
    choices = choices or Choices()
    before, after = triangles.cumulative[..., :-1], triangles.cumulative[..., 1:]
    known = ~np.isnan(before + after)
    is_simple = np.reshape(choices.is_simple_average, (-1, 1))
    used = known & ~np.asarray(choices.is_excluded)
    if not np.isnan(choices.last_periods).all():
        used &= ~(np.cumsum(known[:, ::-1], axis=1)[:, ::-1] > np.reshape(choices.last_periods, (-1, 1, 1)))

    if np.any(choices.recency != 1):
        weights = triangles.link_weights(choices.recency)
        before, after = before * weights, after * weights
    volume, ratios = sum_origins(before, used), (used & (before != 0)).sum(axis=1)
    # A sum of floats that should be 0 rarely is.
    volume = np.where(np.abs(volume) > 1e-12 * sum_origins(np.abs(before), used), volume, 0)
    # An age with no volume says nothing about development.
    weighted = divide(sum_origins(after, used), volume, 1)
    simple = divide(sum_origins(divide(after, before, 0), used), ratios, 1) if is_simple.any() else weighted
    # A lone diagonal says nothing at all, and a factor of 1 would pass for a reserve of 0.
    averages = np.where(np.reshape(known.any(axis=(1, 2)), (-1, 1)), np.where(is_simple, simple, weighted), np.nan)
    factors = np.where(np.isnan(choices.selected_factors), averages, choices.selected_factors)

    tail = np.where(np.isnan(choices.tail_factor), fitted_tail(factors, choices.tail_curve), choices.tail_factor)
    return ChainLadder(
        triangles,
        choices,
        used,
        np.where(is_simple, ratios > 0, volume != 0),
        averages,
        np.column_stack([factors, np.nan_to_num(tail, nan=1)]),
        np.isnan(tail),
    )
