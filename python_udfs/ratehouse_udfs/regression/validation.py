"""Forecasts of data that a model has not seen, and their scores."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ratehouse_udfs.arrays import NORMAL_975, Flags, Floats, Integers, divide, sum_by
from ratehouse_udfs.regression.counts import Counts, poisson_deviance
from ratehouse_udfs.regression.severity import Costs

LIFT_GROUPS = 10

Experience = TypeVar("Experience", Counts, Costs)


@dataclass(frozen=True)
class Forecast:
    """By row of the data that was held out. `volume` is exposure for frequency, and claims for severity."""

    fold: Integers
    rate: Floats
    volume: Floats
    actual: Floats
    observations: Floats
    deviance: Floats
    squared_errors: Floats

    @classmethod
    def of(cls, data: Counts | Costs, rate: Floats) -> "Forecast":
        if isinstance(data, Costs):
            return cls(
                data.fold,
                rate,
                data.claims,
                data.total,
                data.claims,
                data.gamma_deviance(rate),
                data.squared_errors(rate),
            )
        expected, risks = rate * data.exposure, data.risks
        deviance, squares = poisson_deviance(data.count, expected), (data.count - expected) ** 2
        return cls(data.fold, rate, risks * data.exposure, risks * data.count, risks, risks * deviance, risks * squares)

    def scores(self) -> dict[str, float]:
        """The errors of means come from the spread between folds, which share no contract."""
        expected, count = self.rate * self.volume, self.observations.sum()
        gap = float(divide(expected.sum(), self.actual.sum()) - 1)
        # Out of fold the totals nearly cancel, but a total of other contracts would vary by this much.
        gap_error = float(divide(self.error_of_total(expected - self.actual), self.actual.sum()))
        return {
            "deviance": self.deviance.sum() / count,
            "deviance_error": self.error_of_total(self.deviance - self.observations * self.deviance.sum() / count)
            / count,
            "mean_squared_error": self.squared_errors.sum() / count,
            "total_gap": gap,
            "total_gap_lower": gap - NORMAL_975 * gap_error,
            "total_gap_upper": gap + NORMAL_975 * gap_error,
            "gini": self.gini(),
        }

    def error_of_total(self, values: Floats) -> float:
        totals = sum_by(self.fold, values)[np.unique(self.fold)]
        return float(np.sqrt(len(totals)) * totals.std(ddof=1)) if len(totals) > 1 else np.nan

    def gini(self) -> float:
        """Twice the area between the diagonal and actual claims against volume, in order of forecast."""
        volume, actual, _ = self._ranked()
        shares = divide(np.cumsum(actual) - actual / 2, actual.sum())
        return float(1 - 2 * shares @ volume / volume.sum())

    def lift(self) -> tuple[Integers, Floats, Floats, Floats]:
        """Groups of equal volume in order of forecast: their number, volume, actual and expected."""
        volume, actual, expected = self._ranked()
        group = np.floor(np.round((np.cumsum(volume) - volume / 2) / volume.sum() * LIFT_GROUPS, 8)).astype(np.int64)
        used = np.unique(group)
        return used + 1, sum_by(group, volume)[used], sum_by(group, actual)[used], sum_by(group, expected)[used]

    def _ranked(self) -> tuple[Floats, Floats, Floats]:
        _, rank = np.unique(np.round(np.log(np.maximum(self.rate, 1e-300)), 6), return_inverse=True)
        return sum_by(rank, self.volume), sum_by(rank, self.actual), sum_by(rank, self.rate * self.volume)


def forecast(
    data: Experience, rates_of: Callable[[Experience], Floats], splits: list[tuple[Flags, Flags]]
) -> Forecast | None:
    """For each split, fits on its first rows and forecasts its second. None if no split has claims to fit on."""
    claims = data.claims if isinstance(data, Costs) else data.count
    rate = np.full(len(claims), np.nan)
    for known, held in splits:
        if held.any() and claims[known].any():
            rate[held] = rates_of(data.where(known))[data.cell[held]]
    done = ~np.isnan(rate)
    return Forecast.of(data.where(done), rate[done]) if done.any() else None


def by_fold(data: Counts | Costs) -> list[tuple[Flags, Flags]]:
    return [(data.fold != fold, data.fold == fold) for fold in np.unique(data.fold)]


def last_year(data: Counts | Costs) -> list[tuple[Flags, Flags]]:
    return [(data.year < data.year.max(), data.year == data.year.max())]
