"""Whether experience departs from a tariff by more than chance: by level, and from year to year."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, ndtr, xlogy

from ratehouse_udfs.arrays import NORMAL_975, Flags, Floats, divide

# A test needs this many expected claims.
FEWEST_CLAIMS = 5


@dataclass(frozen=True)
class Measure:
    """Claims or cost, as (level, year) tables. Cells are taken to be independent."""

    actual: Floats
    expected: Floats
    variance: Floats
    claims: Floats
    """How many claims each cell rests on."""

    @property
    def by_year(self) -> Floats:
        """Each year's own level, or 1 where it has none above 0."""
        scale = divide(self.actual.sum(axis=0), self.expected.sum(axis=0), 1)
        return np.where(scale > 0, scale, 1)

    def departures(self) -> "Departures":
        """Of each level, with every year brought to its own total. So a level answers only to its neighbours."""
        expected, variance = self.expected * self.by_year, self.variance * np.maximum(self.by_year, 1)
        share = divide(expected, expected.sum(axis=0), 0)
        contrast = variance * (1 - share) ** 2 + (variance.sum(axis=0) - variance) * share**2
        # A level that is nearly the whole book has little to be set against.
        claims = np.minimum(
            self.claims.sum(axis=1), ((self.claims.sum(axis=0) - self.claims) * (share > 0)).sum(axis=1)
        )
        return Departures(self.actual.sum(axis=1), expected.sum(axis=1), contrast.sum(axis=1), claims >= FEWEST_CLAIMS)

    def changes(self) -> tuple[Floats, float]:
        """P-values for a level's ratio being the same in every year, and for every level's being so."""
        is_used = (self.claims >= FEWEST_CLAIMS) & (self.expected > 0) & (self.variance > 0)
        is_used &= is_used.sum(axis=0) > 1
        is_used &= (is_used.sum(axis=1) > 1)[:, None]
        actual, expected = np.maximum(self.actual, 0) * is_used, self.expected * is_used
        fitted = expected
        for _ in range(50):
            fitted = fitted * divide(actual.sum(axis=0), fitted.sum(axis=0), 0)
            fitted = fitted * divide(actual.sum(axis=1), fitted.sum(axis=1), 0)[:, None]
        scale = divide(fitted, expected, 0)
        squares = (_signed_root(actual, fitted, self.variance * np.maximum(scale, 1)) ** 2).sum(axis=1)
        freedom = is_used.sum(axis=1) - 1
        # The years were fitted too, which takes its share of the residuals from a large level.
        left = 1 - divide(fitted.sum(axis=1), fitted.sum(), 0)
        by_level = np.where(freedom > 0, chdtrc(np.maximum(freedom, 1), divide(squares, left, 0)), np.nan)
        overall = freedom[freedom > 0].sum() - is_used.any(axis=0).sum() + 1
        return by_level, float(chdtrc(overall, squares.sum())) if (freedom > 0).any() and overall > 0 else np.nan


@dataclass(frozen=True)
class Departures:
    """By level."""

    actual: Floats
    expected: Floats
    variance: Floats
    is_large: Flags

    @property
    def ratio(self) -> Floats:
        return divide(self.actual, self.expected)

    @property
    def z(self) -> Floats:
        return _signed_root(self.actual, self.expected, self.variance)

    @property
    def is_tested(self) -> Flags:
        return self.is_large & (self.expected > 0) & (self.variance > 0)

    @property
    def p_values(self) -> Floats:
        return np.where(self.is_tested, 2 * ndtr(-np.abs(self.z)), np.nan)

    @property
    def overall_p_value(self) -> float:
        """For all the levels together, by χ²."""
        tested = self.is_tested
        left = 1 - divide(self.expected, self.expected.sum(), 0)
        return float(chdtrc(tested.sum(), (self.z**2 * left)[tested].sum())) if tested.sum() > 2 else np.nan

    def interval(self) -> tuple[Floats, Floats]:
        """The 95% interval of the ratio, by Byar's formula on the number of claims that would vary as much."""
        size = np.where(self.is_tested, divide(self.expected**2, self.variance), np.nan)
        count = np.maximum(size * self.ratio, 1e-9)
        low, high = (
            each * np.maximum(1 - 1 / (9 * each) + side * NORMAL_975 / (3 * np.sqrt(each)), 0) ** 3 / size
            for each, side in ((count, -1), (count + 1, 1))
        )
        return np.where(self.actual < 0, self.ratio - NORMAL_975 / np.sqrt(size), low), high


def yearly_trend(years: Floats, measure: Measure) -> tuple[float, float]:
    """The yearly growth of actual over expected, and its p-value."""
    actual, expected, variance = (each.sum(axis=0) for each in (measure.actual, measure.expected, measure.variance))
    used = (measure.claims.sum(axis=0) >= FEWEST_CLAIMS) & (actual > 0) & (expected > 0) & (variance > 0)
    if used.sum() < 2:
        return np.nan, np.nan
    weights = (expected**2 / np.where(used, variance, 1))[used]
    time = years[used] - np.average(years[used], weights=weights)
    slope = weights @ (time * np.log(actual[used] / expected[used])) / (weights @ time**2)
    return float(np.expm1(slope)), float(2 * ndtr(-abs(slope) * np.sqrt(weights @ time**2)))


def _signed_root(actual: Floats, expected: Floats, variance: Floats) -> Floats:
    """Of the Poisson deviance, scaled to the variance. It is close to normal even on few claims."""
    ratio = np.maximum(divide(actual, expected, 1), 0)
    deviance = 2 * np.maximum(xlogy(ratio, ratio) - ratio + 1, 0)
    return np.sign(ratio - 1) * np.sqrt(deviance * divide(expected**2, variance, 0))
