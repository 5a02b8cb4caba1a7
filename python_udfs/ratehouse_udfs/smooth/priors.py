"""What is believed of a term before the data speaks. Its strengths are then estimated from the data."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from ratehouse_udfs.arrays import Floats

FIRST_VARIANCE, MOST_VARIANCE = 0.02, 4.0
SWITCHING_EVIDENCE = 2.0
NEAR = 0.1
# The seed is fixed, so that equal books get equal tariffs.
PROBES, DRAWS, SEED = 24, 200, 0


@dataclass(frozen=True)
class Shapes:
    """A sum of independent random shapes. A strength is one shape's variance, so 0 is flat."""

    covariances: Floats
    """(shape, entry, entry)."""
    least: float = 1e-9
    most: float = MOST_VARIANCE

    @property
    def first_strengths(self) -> Floats:
        return np.full(len(self.covariances), FIRST_VARIANCE / len(self.covariances)).clip(self.least, self.most)

    def root(self, strengths: Floats) -> Floats:
        return covariance_root(np.tensordot(strengths, self.covariances, 1))

    def updated(self, strengths: Floats, score: Floats, information: Floats, doubt: float) -> Floats:
        """Fellner and Schall's step, from the score and the information that the fit leaves on this term."""
        shown, by_chance = self.covariances @ score @ score, np.tensordot(self.covariances, information, 2)
        return np.clip(strengths * shown / (by_chance.clip(1e-9) + doubt), self.least, self.most)


@dataclass(frozen=True)
class Field:
    """One of several sparse random shapes, for a term too large for dense algebra.

    The strengths are variances too. The first learning step leaves them 0 for every shape but one.
    """

    innovations: list[sparse.sparray]
    """Each takes a shape to independent parts of variance 1. Its determinant is the product of its diagonal."""

    @property
    def first_strengths(self) -> Floats:
        return np.full(len(self.innovations), FIRST_VARIANCE)

    def scaled(self, strengths: Floats) -> sparse.sparray:
        return self.innovations[int(strengths.argmax())] / np.sqrt(strengths.max())

    def precision(self, strengths: Floats) -> sparse.sparray:
        return self.scaled(strengths).T @ self.scaled(strengths)

    def posterior(self, strengths: Floats, information: Floats, known: "Posterior | None" = None) -> "Posterior":
        """Factorising is slow, so one that is `known` serves again while it is near enough."""
        is_same = known is not None and np.array_equal(known.strengths, strengths)
        if known and is_same and np.abs(known.information - information).sum() < NEAR * information.sum():
            return known
        matrix = (self.precision(strengths) + sparse.diags_array(information)).tocsc()
        factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        return Posterior(strengths, self.scaled(strengths), information, factors)

    def best_shape(self, target: Floats, information: Floats) -> Floats:
        """The strengths of the shape with most evidence, each tried near its best variance."""
        tried, evidence = [], []
        for strengths in np.diag(self.first_strengths):
            posterior = self.posterior(strengths, information)
            for _ in range(2):
                posterior = self.posterior(posterior.updated(posterior.solve(target)), information, posterior)
            tried.append(posterior.strengths)
            evidence.append(posterior.evidence(target))
        evidence[0] += SWITCHING_EVIDENCE
        return tried[int(np.argmax(evidence))]


@dataclass(frozen=True)
class Posterior:
    """Of a field, with the other terms held as they are."""

    strengths: Floats
    innovation: sparse.sparray
    information: Floats
    factors: SuperLU

    def solve(self, target: Floats) -> Floats:
        return self.factors.solve(target)

    def evidence(self, target: Floats) -> float:
        """The gain in log marginal likelihood over a flat term."""
        complexity = np.log(self.factors.U.diagonal()).sum() - 2 * np.log(self.innovation.diagonal()).sum()
        return float(target @ self.solve(target) - complexity) / 2

    def updated(self, values: Floats) -> Floats:
        """Fellner and Schall's step. It creeps where the data is weak, so it is lengthened there."""
        ratio = np.sum((self.innovation @ values) ** 2) / max(self.freedom, 1e-12)
        power = 1 if self.freedom > len(values) / 2 else 1.5
        change = np.clip(ratio**power, max(0.05, 1e-8 / self.strengths.max()), MOST_VARIANCE / self.strengths.max())
        return self.strengths if abs(np.log(change)) < NEAR else self.strengths * min(change, 20)

    @cached_property
    def freedom(self) -> float:
        """The trace of the smoother, by Hutchinson's probes. For independent levels it is exact."""
        signs = np.random.default_rng(SEED).choice([-1.0, 1.0], (len(self.information), PROBES))
        probes = np.sqrt(self.information)[:, None] * signs
        return float((probes * self.solve(probes)).sum() / PROBES)

    def root(self) -> Floats:
        """(entry, draw): errors drawn from it, scaled so that their squares add up to its variances."""
        random, shape = np.random.default_rng(SEED), (len(self.information), DRAWS)
        noise = np.sqrt(self.information)[:, None] * random.standard_normal(shape)
        return self.solve(noise + self.innovation.T @ random.standard_normal(shape)) / np.sqrt(DRAWS)


def covariance_root(covariance: Floats) -> Floats:
    """R with R Rᵀ equal to the covariance, without the directions in which it hardly varies."""
    values, vectors = np.linalg.eigh(covariance)
    kept = values > max(1e-8 * values[-1], 1e-14)
    return vectors[:, kept] * np.sqrt(values[kept])


def centred(covariance: Floats, weights: Floats) -> Floats:
    """The covariance of a shape less its weighted mean, scaled so that its weighted variance is 1."""
    shares = (weights + 1e-9) / (weights + 1e-9).sum()
    means = covariance @ shares
    covariance = covariance - means[:, None] - means + shares @ means
    variance = shares @ np.diag(covariance)
    return covariance / variance if variance > 1e-7 else 0 * covariance
