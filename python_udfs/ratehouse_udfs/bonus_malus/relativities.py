"""What a scale does to a book in the long run, and the relativities that would balance it."""

from dataclasses import dataclass

import numpy as np

from ratehouse_udfs.arrays import Floats, divide
from ratehouse_udfs.bonus_malus.portfolio import Portfolio
from ratehouse_udfs.bonus_malus.scale import Scale

EMPTY_BELOW = 1e-8


@dataclass(frozen=True)
class LongRun:
    shares: Floats
    """By level."""
    risks: Floats
    """By level: the share times the mean hidden risk."""
    risk_variance: float

    @classmethod
    def of(cls, scale: Scale, portfolio: Portfolio) -> "LongRun":
        by_level = scale.stationary(portfolio.frequencies) @ scale.to_levels
        return cls(portfolio.shares @ by_level, portfolio.risks @ by_level, portfolio.risk_variance)

    @property
    def norberg(self) -> Floats:
        """Norberg (1976). NaN at a level that nobody reaches."""
        return divide(self.risks, np.where(self.shares > EMPTY_BELOW, self.shares, 0))

    @property
    def gilde_sundt(self) -> Floats:
        """Gilde and Sundt (1989): the best relativities that are linear in the level."""
        centred = np.arange(len(self.shares)) - self.shares @ np.arange(len(self.shares))
        variance = self.shares @ centred**2
        return 1 + centred * (self.risks @ centred / variance if variance > EMPTY_BELOW else 0)

    def explained(self, relativities: Floats) -> float:
        """The share of the hidden risk's variance that these relativities explain, once rebalanced."""
        relativities = np.nan_to_num(relativities, nan=1)
        relativities = relativities / (self.shares @ relativities)
        return float(divide(2 * self.risks @ relativities - self.shares @ relativities**2 - 1, self.risk_variance))

    def rsap(self, relativities: Floats) -> float:
        return float(divide(self.shares @ relativities - relativities.min(), np.ptp(relativities)))


def loimaranta(scale: Scale, frequencies: Floats) -> tuple[Floats, Floats]:
    """The mean stationary relativity at each frequency, and its elasticity (Loimaranta, 1972)."""
    step = 1e-3
    around = np.outer(np.exp([-step, 0, step]), frequencies).ravel()
    lower, mean, upper = (scale.stationary(around) @ scale.relativities[scale.level]).reshape(3, -1)
    return mean, np.round(np.log(upper / lower) / (2 * step), 10)


def best_scale(levels: int, portfolio: Portfolio) -> Scale:
    """Among scales of one level down a clean year and n up a claim, the one whose levels tell most of the risk."""
    level = np.arange(levels)

    def with_penalty(penalty: int) -> Scale:
        raised = level[:, None] + penalty * np.arange(1, -(-(levels - 1) // penalty) + 1)
        return Scale(np.ones(levels), level, np.clip(np.column_stack([level - 1, raised]), 0, levels - 1), 0)

    long_runs = {penalty: LongRun.of(with_penalty(penalty), portfolio) for penalty in range(1, levels)}
    best = max(
        long_runs, key=lambda penalty: round(np.nan_to_num(long_runs[penalty].explained(long_runs[penalty].norberg)), 9)
    )
    relativities = long_runs[best].norberg
    relativities = np.interp(level, level[~np.isnan(relativities)], relativities[~np.isnan(relativities)])
    return Scale(relativities, level, with_penalty(best).moves, int(np.round(np.abs(relativities - 1), 8).argmin()))
