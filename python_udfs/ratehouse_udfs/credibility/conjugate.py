"""Bayes premiums under conjugate priors. Each takes the sum of the observations and their number."""

from dataclasses import dataclass
from typing import Protocol

from ratehouse_udfs.arrays import Floats
from ratehouse_udfs.credibility.buhlmann_straub import Structure


class Conjugate(Protocol):
    @classmethod
    def matching(cls, structure: Structure) -> "Conjugate": ...

    def premium(self, total: Floats, weight: Floats, /) -> Floats: ...


@dataclass(frozen=True)
class PoissonGamma:
    shape: float
    rate: float

    @classmethod
    def matching(cls, structure: Structure) -> "PoissonGamma":
        return cls(structure.collective * structure.k, structure.k)

    def premium(self, claims: Floats, exposure: Floats) -> Floats:
        return (self.shape + claims) / (self.rate + exposure)


@dataclass(frozen=True)
class BinomialBeta:
    alpha: float
    beta: float

    @classmethod
    def matching(cls, structure: Structure) -> "BinomialBeta":
        return cls(structure.collective * structure.k, (1 - structure.collective) * structure.k)

    def premium(self, successes: Floats, trials: Floats) -> Floats:
        return (self.alpha + successes) / (self.alpha + self.beta + trials)


@dataclass(frozen=True)
class GammaGamma:
    """Costs are gamma of shape `claim_shape`. Their rate is gamma too, so their mean is inverse gamma."""

    claim_shape: float
    shape: float
    rate: float

    @classmethod
    def matching(cls, structure: Structure) -> "GammaGamma":
        shape = 2 + structure.collective**2 / structure.between_variance
        return cls((shape - 1) / structure.k, shape, structure.collective * structure.k)

    def premium(self, cost: Floats, claims: Floats) -> Floats:
        return self.claim_shape * (self.rate + cost) / (self.shape + claims * self.claim_shape - 1)


@dataclass(frozen=True)
class NormalNormal:
    mean: float
    prior_variance: float
    variance: float

    @classmethod
    def matching(cls, structure: Structure) -> "NormalNormal":
        return cls(structure.collective, structure.between_variance, structure.within_variance)

    def premium(self, total: Floats, weight: Floats) -> Floats:
        return (self.variance * self.mean + self.prior_variance * total) / (
            self.variance + weight * self.prior_variance
        )
