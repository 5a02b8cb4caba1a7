"""The generalised Pareto law of the excess over a threshold, by maximum likelihood."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import exprel

from ratehouse_udfs.arrays import Floats
from ratehouse_udfs.losses.series import kolmogorov_smirnov, quantiles_in_number

FEWEST_EXCESSES = 10
# Of the scaled Kolmogorov-Smirnov distance at about 5%, when both parameters are estimated.
CRITICAL_DISTANCE = 0.9


@dataclass(frozen=True)
class Pareto:
    scale: float
    shape: float

    def log_survival(self, excess: Floats) -> Floats:
        if self.shape == 0:
            return -excess / self.scale
        return -np.log(np.maximum(1 + self.shape * excess / self.scale, 1e-300)) / self.shape

    def limited_mean(self, limit: float) -> float:
        """E min(excess, limit), which is finite whatever the shape."""
        depth = -float(self.log_survival(np.array(limit)))
        return float(self.scale * depth * exprel((self.shape - 1) * depth))

    def distance(self, excess: Floats) -> float:
        return kolmogorov_smirnov(-np.expm1(self.log_survival(excess)))


def fit_pareto(excess: Floats) -> Pareto | None:
    """The likelihood depends on one number, shape / scale (Grimshaw, 1993). None if it has no maximum."""
    if len(excess) < FEWEST_EXCESSES:
        return None

    def score(ratio: float) -> float:
        return float((1 + np.log1p(ratio * excess).mean()) * (1 / (1 + ratio * excess)).mean() - 1)

    grid = np.concatenate(
        [-(1 - np.geomspace(1e-4, 0.99, 25)) / excess.max(), np.geomspace(1e-3, 1e5, 40) / excess.mean()]
    )
    scores = np.array([score(ratio) for ratio in grid])
    fits = []
    for i in np.flatnonzero((scores[:-1] > 0) & (scores[1:] <= 0)):
        ratio = brentq(score, grid[i], grid[i + 1], xtol=1e-30, rtol=1e-12) if grid[i] * grid[i + 1] > 0 else 0
        shape = float(np.log1p(ratio * excess).mean())
        fits.append(Pareto(shape / ratio if ratio else float(excess.mean()), shape))
    return min(fits, key=lambda fit: np.log(fit.scale) + fit.shape, default=None)


def suggested_threshold(costs: Floats) -> float:
    """The lowest high quantile above which the law fits; failing that, the one where it fits least badly."""
    candidates = quantiles_in_number(costs, np.array([0.97, 0.98, 0.99, 0.995, 0.998, 0.999]))
    distances = {}
    for threshold in (float(f"{each:.2g}") for each in candidates):
        excess = costs[costs > threshold] - threshold
        if fit := fit_pareto(excess):
            distances[threshold] = max(fit.distance(excess) * np.sqrt(len(excess)), CRITICAL_DISTANCE)
    return min(distances, key=lambda threshold: distances[threshold], default=np.nan)
