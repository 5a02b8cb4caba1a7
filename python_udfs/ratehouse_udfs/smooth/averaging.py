"""How strong a shape is, as an average over every variance that it could have, weighted by the evidence for each.

Each shape's standard deviation has a heavy-tailed prior around a scale that all the shapes share, and that scale is
unknown too. So a book with several clear effects trusts its doubtful ones more than a book with none does.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import softmax

from ratehouse_udfs.arrays import Floats

MOST_VARIANCE = 4.0
VARIANCES = np.geomspace(1e-9, MOST_VARIANCE, 64)
SCALES = np.geomspace(1e-8, 0.1, 24)
# The powers at which the prior of a log variance falls away below its centre, and above it.
BELOW, ABOVE = 1.0, 0.7
MANY_FACTORS = 6


@dataclass(frozen=True)
class Belief:
    """Of the shared scale, before the data speaks."""

    variance: float
    spread: float = 1.5
    """Of its logarithm."""
    doubt: float = 0.5
    """The chance that nothing matters at all."""

    def among(self, factors: int) -> "Belief":
        """Whoever names few factors has picked those that matter, and they stand in for the others."""
        share = min(factors / MANY_FACTORS, 1)
        return Belief(self.variance / share, self.spread, self.doubt * share)

    @property
    def chances(self) -> Floats:
        chances = softmax(-((np.log(SCALES / self.variance) / self.spread) ** 2) / 2) * (1 - self.doubt)
        return chances + self.doubt * (np.arange(len(SCALES)) == 0)


@dataclass(frozen=True)
class Spectrum:
    """What the data says of a shape, in directions that are independent both under its prior and in the data."""

    information: Floats
    score: Floats

    @property
    def evidence(self) -> Floats:
        """By variance, the gain in log marginal likelihood over a flat shape."""
        spread = VARIANCES[:, None] * self.information
        return (VARIANCES * (self.score**2 / (1 + spread)).sum(axis=1) - np.log1p(spread).sum(axis=1)) / 2

    def variances(self, weights: Floats) -> Floats:
        """By direction, after the data. Times the score, it is the posterior mean."""
        return (weights * VARIANCES) @ (1 / (1 + VARIANCES[:, None] * self.information))

    def matched_variance(self, weights: Floats) -> float:
        """The one variance that follows the data as far as the average does."""
        spread = VARIANCES[:, None] * self.information
        followed = (spread / (1 + spread)).sum(axis=1) + 1e-9 * VARIANCES
        return float(np.exp(np.interp(np.log(weights @ followed), np.log(followed), np.log(VARIANCES))))


def prior_weights(sizes: Floats) -> Floats:
    """(scale, ..., variance). `sizes` has each shape's usual variance, as a multiple of the scale."""
    ratio = np.log(VARIANCES / np.multiply.outer(SCALES, sizes)[..., None])
    return softmax(BELOW * ratio - (BELOW + ABOVE) * np.logaddexp(0, ratio), axis=-1)


def likelihood(evidence: Floats) -> Floats:
    return np.exp((evidence - evidence.max(axis=-1, keepdims=True)).clip(-200))


def averaged(evidence: Floats, sizes: Floats, belief: Belief) -> Floats:
    """The weight of each (shape, variance), from the evidence for each."""
    joint = prior_weights(sizes) * likelihood(evidence)
    totals = joint.sum(axis=2)
    scales = softmax(np.log(belief.chances) + np.log(totals).sum(axis=1))
    return np.einsum("s,shv->hv", scales, joint / totals[..., None])
