"""What a tariff is fitted to: claims over exposure, or cost over claims. Both have a log link."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from ratehouse_udfs.arrays import Flags, Floats, Integers, distinct_rows, divide, sum_by
from ratehouse_udfs.smooth.averaging import Belief

# In degrees of freedom: the trust put in the law's own dispersion, and the most put in any one factor's.
LAW_FREEDOM, FACTOR_FREEDOM = 5, 100


@dataclass(frozen=True)
class Observations(ABC):
    """A row sums some risks of one cell and fold. Folds hold whole contracts."""

    cell: Integers
    fold: Integers
    volume: Floats
    outcome: Floats
    offset: Floats | None = None
    """A part of each row's log rate that is given. The tariff fits the rest."""

    belief: ClassVar[Belief] = Belief(0.005)
    """Of how much a factor matters."""

    def where(self, keep: Flags | Integers) -> Self:
        offset = None if self.offset is None else self.offset[keep]
        return type(self)(self.cell[keep], self.fold[keep], self.volume[keep], self.outcome[keep], offset)

    @property
    def given(self) -> Floats | float:
        return 0.0 if self.offset is None else self.offset

    def log_level(self, log_rate: Floats | float = 0.0) -> float:
        """What these rates and the offset lack, to give back the total."""
        return float(np.log(self.outcome.sum() / (self.volume * np.exp(log_rate + self.given)).sum()))

    def pooled(self) -> Self:
        """The same likelihood, in as few rows as the law allows."""
        return self

    @abstractmethod
    def loss(self, log_rate: Floats) -> Floats:
        """By row, half the deviance, up to a constant."""

    @abstractmethod
    def derivatives(self, log_rate: Floats) -> tuple[Floats, Floats]:
        """By row, the score and the expected information, at a dispersion of 1."""

    @abstractmethod
    def law_dispersion(self, log_rate: Floats) -> float:
        """If no two risks had anything in common."""

    def dispersion(self, log_rate: Floats, groupings: Iterable[Integers]) -> float:
        """Risks of one contract go together. That shows in how much the folds of a level differ."""
        least, (score, information) = self.law_dispersion(log_rate), self.derivatives(log_rate)
        squares, freedom, folds = LAW_FREEDOM * least, float(LAW_FREEDOM), int(self.fold.max()) + 1
        for codes in groupings:
            index, size = codes * folds + self.fold, (int(codes.max()) + 1) * folds
            scores, weights = (sum_by(index, each, size).reshape(-1, folds) for each in (score, information))
            total = weights.sum(axis=1, keepdims=True)
            share = divide(weights, total, 0)
            own = (weights * (1 - share) / (total + 1)).sum()
            trust = FACTOR_FREEDOM / max(own, FACTOR_FREEDOM)
            squares += trust * ((scores - share * scores.sum(axis=1, keepdims=True)) ** 2 / (total + 1)).sum()
            freedom += trust * own
        return max(least, squares / freedom)


@dataclass(frozen=True)
class Frequencies(Observations):
    """Poisson claims (`outcome`) over exposure (`volume`)."""

    def pooled(self) -> Self:
        first, row = distinct_rows(self.cell, self.fold, *([] if self.offset is None else [self.offset]))
        return replace(self.where(first), volume=sum_by(row, self.volume), outcome=sum_by(row, self.outcome))

    def loss(self, log_rate: Floats) -> Floats:
        return self.volume * np.exp(log_rate) - self.outcome * log_rate

    def derivatives(self, log_rate: Floats) -> tuple[Floats, Floats]:
        expected = self.volume * np.exp(log_rate)
        return self.outcome - expected, expected

    def law_dispersion(self, log_rate: Floats) -> float:
        return 1.0


@dataclass(frozen=True)
class Severities(Observations):
    """Gamma costs (`outcome`) over claims (`volume`). The claims of a row cost about the same."""

    # Factors say much less of costs than of counts.
    belief = Belief(0.001, spread=2)

    @cached_property
    def largest_ratio(self) -> float:
        """A claim pulls on the fit as if it cost at most this many times its fitted mean.

        Otherwise one large claim would price its level. Of n claims about √n are held back, so the limit fades as
        the book grows.
        """
        claims = self.volume.sum()
        ratios = self.outcome / self.volume / np.exp(self.given + self.log_level())
        share = round(1 - 1 / np.sqrt(claims), 9)
        return max(float(np.quantile(ratios, share, weights=self.volume, method="inverted_cdf")), 3.0)

    def loss(self, log_rate: Floats) -> Floats:
        return self.outcome * np.exp(-log_rate) + self.volume * log_rate

    def derivatives(self, log_rate: Floats) -> tuple[Floats, Floats]:
        ratios, limits = self.outcome * np.exp(-log_rate), self.largest_ratio * self.volume
        # A claim at its limit no longer answers to the fit, which leaves less information in each.
        answering = ratios @ (ratios < limits) / np.minimum(ratios, limits).sum()
        return np.minimum(ratios, limits) - self.volume, self.volume * max(answering, 0.3)

    def law_dispersion(self, log_rate: Floats) -> float:
        """Pearson's. Its floor keeps equal costs from counting as infinitely precise."""
        score, information = self.derivatives(log_rate)
        return max(float((score**2 / information).sum() / max(self.volume.sum() - 1, 1)), 1e-3)


@dataclass(frozen=True)
class Premiums(Severities):
    """Premiums (`outcome`) over vehicles (`volume`). A tariff made them, so its factors are expected to matter."""

    belief = Belief(0.02, doubt=0.01)
