"""Hofmann's family, as Thyrion (1960) uses it. It holds the Poisson law (b = 0), the Poisson-inverse
Gaussian (a = 1/2) and the negative binomial (a = 1).

>>> Hofmann(p=0.25, a=1, b=0.25).log_probabilities(np.array([0]), np.array([1.0])).round(6).tolist()
[-0.223144]
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import betaln, exprel, gammaln

from ratehouse_udfs.arrays import Floats, Integers


@dataclass(frozen=True)
class Hofmann:
    p: float
    """The mean frequency."""
    a: float
    b: float
    """The variance of the risk, over its mean."""

    @property
    def heterogeneity(self) -> float:
        return float(np.sqrt(self.b / self.p))

    def log_zero(self, exposure: Floats) -> Floats:
        if self.b == 0:
            return -self.p * exposure
        growth = np.log1p(self.b / self.a * exposure)
        return -self.p * self.a / self.b * growth * exprel((1 - self.a) * growth)

    def log_probabilities(self, counts: Integers, exposure: Floats) -> Floats:
        """Of each count, at its own exposure."""
        if self.b == 0:
            return counts * np.log(self.p * exposure) - self.p * exposure - gammaln(counts + 1)
        if self.a == 1:
            some, scale = np.maximum(counts, 1), self.b * exposure
            combinations = np.where(counts > 0, -np.log(some) - betaln(some, self.p / self.b), 0)
            return combinations + counts * np.log(scale / (1 + scale)) + self.log_zero(exposure)
        distinct, row = np.unique(exposure, return_inverse=True)
        ratios = self._over_zero(distinct, int(counts.max()))[counts, row]
        return np.log(np.maximum(ratios, 1e-300)) + self.log_zero(exposure)

    def table(self, exposure: Floats, most_claims: int) -> Floats:
        """(claims, exposure): probabilities."""
        counts, exposures = np.broadcast_arrays(np.arange(most_claims + 1)[:, None], exposure)
        return np.exp(self.log_probabilities(counts.ravel(), exposures.ravel())).reshape(counts.shape)

    def _over_zero(self, exposure: Floats, most_claims: int) -> Floats:
        """P(n; t) / P(0; t), by the recursion on n."""
        ct, k = self.b / self.a * exposure, np.arange(most_claims + 1)[:, None]
        steps = gammaln(self.a + k) - gammaln(self.a) - gammaln(k + 1) + k * np.log(ct / (1 + ct))
        weights = self.p * exposure * np.exp(steps - self.a * np.log1p(ct))
        ratios = np.ones((most_claims + 1, len(exposure)))
        for n in range(most_claims):
            ratios[n + 1] = np.einsum("kt,kt->t", weights[: n + 1], ratios[n::-1]) / (n + 1)
        return ratios
