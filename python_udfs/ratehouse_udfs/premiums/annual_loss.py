"""A compound law: a Poisson or negative binomial number of independent claims."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from ratehouse_udfs.arrays import Floats, sum_by

GRID_POINTS = 2**18


@dataclass(frozen=True)
class AnnualLoss:
    claims: float
    excess_variance: float
    """Var N − E N. At 0 the count is Poisson."""
    costs: Floats
    probabilities: Floats

    @property
    def mean(self) -> float:
        return float(self.claims * self.probabilities @ self.costs)

    @property
    def variance(self) -> float:
        return float(
            self.claims * self.probabilities @ self.costs**2
            + self.excess_variance * (self.probabilities @ self.costs) ** 2
        )

    def _log_generating(self, less_one: np.ndarray) -> np.ndarray:
        """log E z^N, given z − 1."""
        scale = self.excess_variance / self.claims
        return -self.claims / scale * np.log1p(-scale * less_one) if scale > 1e-7 else self.claims * less_one

    def cumulant(self, t: float) -> tuple[float, float]:
        """log E exp(t S) and its derivative. NaN where they do not exist."""
        growth = np.expm1(np.minimum(t * self.costs, 700))
        room = 1 - self.excess_variance / self.claims * (self.probabilities @ growth)
        if room <= 0 or t * self.costs.max() > 50:
            return np.nan, np.nan
        slope = self.claims * self.probabilities @ (self.costs * (1 + growth)) / room
        return float(self._log_generating(self.probabilities @ growth)), float(slope)

    def quantiles(self, probabilities: Floats) -> Floats:
        """By Fourier transform, on a window around the mean. What falls outside it wraps around, and is negligible."""
        spread = np.sqrt(self.variance)
        start = self.mean - 10 * spread + 2 * min(self.costs.min(), 0)
        step = (self.mean + 25 * spread + 3 * max(self.costs.max(), 0) - start) / GRID_POINTS
        # Each cost is split between its two neighbours on the grid, which keeps the mean.
        below, upper_share = np.divmod(self.costs / step, 1)
        index = np.concatenate([below, below + 1]).astype(np.int64) % GRID_POINTS
        masses = sum_by(
            index, np.concatenate([1 - upper_share, upper_share]) * np.tile(self.probabilities, 2), GRID_POINTS
        )
        total = np.fft.irfft(np.exp(self._log_generating(np.fft.rfft(masses) - 1)), GRID_POINTS)
        first = int(np.floor(start / step))
        cumulative = np.maximum.accumulate(np.cumsum(np.roll(total, -first)))
        return (first + np.searchsorted(cumulative, probabilities)) * step

    def normal_reserve(self, ruin_probability: float) -> float:
        return float(ndtri(1 - ruin_probability) * np.sqrt(self.variance))
