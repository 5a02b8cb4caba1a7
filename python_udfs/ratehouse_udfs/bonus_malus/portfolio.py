"""A book as a mixture of frequencies: tariff classes, times a hidden risk of mean 1."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln

from ratehouse_udfs.arrays import Floats

LOWEST_FREQUENCY, HIGHEST_FREQUENCY = 1e-8, 30.0


@dataclass(frozen=True)
class Portfolio:
    frequencies: Floats
    shares: Floats
    """Of the book, at each true frequency."""
    risks: Floats
    """The share times the mean hidden risk there."""
    risk_variance: float

    @classmethod
    def discrete(cls, frequencies: Floats, weights: Floats, risks: Floats, shares: Floats) -> "Portfolio":
        shares = shares / shares.sum()
        risks = risks / (risks @ shares)
        joint = np.outer(weights / weights.sum(), shares)
        true = np.clip(np.outer(frequencies, risks).ravel(), LOWEST_FREQUENCY, HIGHEST_FREQUENCY)
        return cls(true, joint.ravel(), (joint * risks).ravel(), float(shares @ (risks - 1) ** 2))

    @classmethod
    def gamma(cls, frequencies: Floats, weights: Floats, shape: float) -> "Portfolio":
        """NaN for the shape means that there is no hidden risk."""
        if np.isnan(shape):
            return cls.discrete(frequencies, weights, np.ones(1), np.ones(1))
        if shape > 12:
            return cls.discrete(frequencies, weights, *_gauss_nodes(shape, 8))
        # The trapezoid rule on log frequency converges fast, and all classes share its nodes.
        step = min(0.2, 0.5 / np.sqrt(shape))
        lowest = np.log(frequencies.min()) - min(2 + 20 / shape, 14)
        true = np.exp(np.arange(lowest, np.log(frequencies.max() * (4 + 45 / shape)), step))
        risk, weights = true / frequencies[:, None], weights / weights.sum()
        density = step * np.exp(shape * np.log(shape * risk) - shape * risk - gammaln(shape))
        # What lies below the lowest node behaves like it.
        density[:, 0] += np.maximum(1 - density.sum(axis=1), 0)
        shares, risks = weights @ density, weights @ (density * risk)
        return cls(
            np.clip(true, LOWEST_FREQUENCY, HIGHEST_FREQUENCY), shares / shares.sum(), risks / risks.sum(), 1 / shape
        )


def _gauss_nodes(shape: float, count: int) -> tuple[Floats, Floats]:
    """Gauss-Laguerre by Golub and Welsch, with weights that sum to 1 and so never overflow."""
    k = np.arange(count)
    nodes, vectors = np.linalg.eigh(np.diag(2 * k + shape) + np.diag(np.sqrt(k[1:] * (k[1:] + shape - 1)), -1))
    return nodes / shape, vectors[0] ** 2
