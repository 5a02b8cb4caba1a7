"""What is believed of a term before the data speaks. Its strengths are then estimated from the data."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.interpolate import CubicSpline
from scipy.sparse.linalg import SuperLU, splu

from ratehouse_udfs.arrays import Floats
from ratehouse_udfs.smooth.averaging import VARIANCES, Spectrum

FIRST_VARIANCE = 0.01
SWITCHING_EVIDENCE = 2.0
NEAR = 0.1
# A surface's evidence is measured at these multiples of its variance, and read off a curve between them.
TRIED = np.array([1 / 16, 1 / 3, 1, 3, 16])
# The seed is fixed, so that equal books get equal tariffs.
PROBES, DRAWS, SEED = 24, 200, 0


@dataclass(frozen=True)
class Shapes:
    """A sum of independent random shapes, and of rare breaks. A strength is the variance of one, so 0 is flat."""

    covariances: Floats
    """(shape, entry, entry)."""
    sizes: Floats
    """Each shape's usual variance, as a multiple of the book's scale."""
    breaks: Floats | None = None
    """(entry, break). Their strengths follow those of the shapes."""
    variance: float | None = None
    """Of every shape, if it is not to be learnt."""

    @property
    def first_strengths(self) -> Floats:
        strengths = FIRST_VARIANCE * self.sizes if self.variance is None else np.full(len(self.sizes), self.variance)
        return np.pad(strengths, (0, 0 if self.breaks is None else self.breaks.shape[1]))

    @cached_property
    def roots(self) -> list[Floats]:
        return [covariance_root(each, 1e-4) for each in self.covariances]

    def root(self, strengths: Floats) -> Floats:
        covariance: Floats = np.tensordot(strengths[: len(self.sizes)], self.covariances, 1)
        if self.breaks is not None:
            covariance = covariance + (self.breaks * strengths[len(self.sizes) :]) @ self.breaks.T
        return np.linalg.cholesky(covariance + (1e-10 * covariance.max() + 1e-16) * np.eye(len(covariance)))

    def spectra(self, strengths: Floats, score: Floats, information: Floats) -> list[Spectrum]:
        """Of each shape as if it were not in the fit, from the score and the information that the fit leaves."""
        found = []
        for root, strength in zip(self.roots, strengths, strict=False):
            values, vectors = np.linalg.eigh(root.T @ information @ root)
            left = (1 - strength * values).clip(1e-12, 1)
            found.append(Spectrum(values.clip(0) / left, score @ root @ vectors / left))
        return found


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

    @cached_property
    def _precisions(self) -> list[sparse.sparray]:
        return [sparse.csc_array(each.T @ each) for each in self.innovations]

    def precision(self, strengths: Floats) -> sparse.sparray:
        return self._precisions[int(strengths.argmax())] / strengths.max()

    def posterior(self, strengths: Floats, information: Floats, known: "Posterior | None" = None) -> "Posterior":
        """Factorising is slow, so one that is `known` serves again while it is near enough."""
        is_same = known is not None and np.array_equal(known.strengths, strengths)
        if known and is_same and np.abs(known.information - information).sum() < NEAR * information.sum():
            return known
        matrix = (self.precision(strengths) + sparse.diags_array(information)).tocsc()
        factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        return Posterior(strengths, self.scaled(strengths), information, factors)

    def best_evidence(self, strengths: Floats, target: Floats, information: Floats) -> tuple[int, Floats]:
        """Among the shapes that have a strength, the one with most evidence, and that evidence by variance."""
        shapes = np.flatnonzero(strengths)
        found = [self._evidence(np.diag(strengths)[shape], target, information) for shape in shapes]
        best = int(np.argmax(np.max(found, axis=1) + SWITCHING_EVIDENCE * (shapes == 0)))
        return int(shapes[best]), found[best]

    def _evidence(self, strengths: Floats, target: Floats, information: Floats) -> Floats:
        if (own := self.innovations[int(strengths.argmax())]).nnz == len(target):
            return Spectrum(information / own.diagonal() ** 2, target / own.diagonal()).evidence
        tried = TRIED * strengths.max()
        found = [self.posterior(each * strengths, information).evidence(target) for each in TRIED]
        between = CubicSpline(np.log(tried), found)(np.log(VARIANCES.clip(tried[0], tried[-1])))
        # Near flat, the evidence is in proportion to the variance. Past the last try it is taken to fall.
        return between * np.minimum(VARIANCES / tried[0], 1) - (VARIANCES / tried[-1] - 1).clip(0)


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


def covariance_root(covariance: Floats, least: float = 1e-8) -> Floats:
    """R with R Rᵀ equal to the covariance, without the directions in which it hardly varies."""
    values, vectors = np.linalg.eigh(covariance)
    kept = values > max(least * values[-1], 1e-14)
    return vectors[:, kept] * np.sqrt(values[kept])


def centred(covariance: Floats, weights: Floats) -> Floats:
    """The covariance of a shape less its weighted mean, scaled so that its weighted variance is 1."""
    shares = (weights + 1e-9) / (weights + 1e-9).sum()
    means = covariance @ shares
    covariance = covariance - means[:, None] - means + shares @ means
    variance = shares @ np.diag(covariance)
    return covariance / variance if variance > 1e-7 else 0 * covariance
