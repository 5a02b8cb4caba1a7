"""Bühlmann and Straub (1970), with the estimators of Bühlmann and Gisler (2005).

>>> round(buhlmann_straub(Experience.of(np.array([[1.0, 3], [5, 7]]), np.ones((2, 2)))).k, 4)
0.2857
"""

from dataclasses import dataclass

import numpy as np

from ratehouse_udfs.arrays import Floats, divide


@dataclass(frozen=True)
class Experience:
    """Sums by contract, over its periods of positive weight w and ratio X."""

    periods: Floats
    weights: Floats
    totals: Floats
    """Of w X."""
    squares: Floats
    """Of w X²."""

    @classmethod
    def of(cls, ratios: Floats, weights: Floats) -> "Experience":
        """From (contract, period) tables."""
        return cls((weights > 0).sum(axis=1), *((weights * ratios**power).sum(axis=1) for power in range(3)))

    @property
    def means(self) -> Floats:
        return self.totals / self.weights

    @property
    def mean(self) -> float:
        return float(divide(self.totals.sum(), self.weights.sum()))

    @property
    def within_variance(self) -> float:
        """NaN when no contract has two periods."""
        spread = np.where(self.periods > 1, np.maximum(self.squares - self.totals * self.means, 0), 0)
        return float(divide(spread.sum(), (self.periods - 1).sum()))


@dataclass(frozen=True)
class Structure:
    collective: float
    within_variance: float
    between_variance: float

    @property
    def k(self) -> float:
        """NaN when contracts do not differ, and every z is 0."""
        return float(divide(self.within_variance, self.between_variance))

    def z(self, weights: Floats) -> Floats:
        return credibility(weights, self.within_variance, self.between_variance)


def credibility(weights: Floats, within: float, between: float) -> Floats:
    return weights / (weights + within / between) if between > 0 else np.zeros(len(weights))


def between_variance(means: Floats, weights: Floats, within: float) -> float:
    total = weights.sum()
    spread = weights @ (means - weights @ means / total) ** 2 - (len(means) - 1) * within
    return (
        max(0.0, float(spread / (total - weights @ weights / total))) if len(means) > 1 and np.isfinite(within) else 0.0
    )


def buhlmann_straub(experience: Experience, within_variance: float | None = None) -> Structure:
    within = experience.within_variance if within_variance is None else within_variance
    between = between_variance(experience.means, experience.weights, within)
    z = credibility(experience.weights, within, between)
    return Structure(float(z @ experience.means / z.sum()) if z.any() else experience.mean, within, between)
