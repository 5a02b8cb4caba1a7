"""Log-likelihoods by row, with their first and second derivatives in each linear predictor."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betaln, digamma, expit, gammaln, polygamma

from ratehouse_udfs.arrays import Floats


@dataclass(frozen=True)
class Terms:
    value: Floats
    gradient: Floats
    """(predictor, row)"""
    hessian: Floats
    """(predictor, predictor, row)"""


class Observed:
    """Claim counts. Special functions are evaluated once per distinct count."""

    def __init__(self, counts: Floats) -> None:
        self.counts = counts
        self.distinct, self.position = np.unique(counts, return_inverse=True)
        self.log_factorial = gammaln(self.distinct + 1)[self.position]


def poisson(observed: Observed, log_mean: Floats) -> Terms:
    mean = np.exp(log_mean)
    value = observed.counts * log_mean - mean - observed.log_factorial
    return Terms(value, (observed.counts - mean)[None], -mean[None, None])


def negative_binomial(observed: Observed, log_mean: Floats, log_shape: Floats) -> Terms:
    """The shape is the same on every row."""
    y, distinct, mean, shape = observed.counts, observed.distinct, np.exp(log_mean), float(np.exp(log_shape[0]))
    some = np.maximum(distinct, 1)
    combinations = np.where(distinct > 0, -np.log(some) - betaln(some, shape), 0)[observed.position]
    first = (digamma(distinct + shape) - digamma(shape))[observed.position]
    second = (polygamma(1, distinct + shape) - polygamma(1, shape))[observed.position]
    log_ratio, share, surprise = np.log1p(mean / shape), mean / (shape + mean), (y - mean) / (shape + mean)
    by_shape = shape * (first - log_ratio - surprise)
    mixed = shape * share * surprise
    twice_by_shape = by_shape + shape**2 * (second + share / shape + surprise / (shape + mean))
    return Terms(
        combinations - (shape + y) * log_ratio + y * (log_mean - log_shape),
        np.stack([shape * surprise, by_shape]),
        np.array([[-shape * share * (shape + y) / (shape + mean), mixed], [mixed, twice_by_shape]]),
    )


def gamma_mean(average_cost: Floats, log_mean: Floats) -> Terms:
    """The part of the gamma likelihood that depends on the mean, for a shape of 1."""
    ratio = average_cost * np.exp(-log_mean)
    return Terms(-ratio - log_mean, (ratio - 1)[None], -ratio[None, None])


def normal_mean(average: Floats, mean: Floats) -> Terms:
    return Terms(-((average - mean) ** 2) / 2, (average - mean)[None], -np.ones((1, 1, len(mean))))


def logistic(has_claim: Floats, log_odds: Floats) -> Terms:
    chance = expit(log_odds)
    value = has_claim * log_odds - np.logaddexp(0, log_odds)
    return Terms(value, (has_claim - chance)[None], -(chance * (1 - chance))[None, None])


def truncated(count: Terms, at_zero: Terms) -> Terms:
    """The count law, given at least one claim."""
    any_claim = -np.expm1(at_zero.value)
    odds = np.exp(at_zero.value) / any_claim
    return Terms(
        count.value - np.log(any_claim),
        count.gradient + odds * at_zero.gradient,
        count.hessian + odds * (at_zero.hessian + at_zero.gradient * at_zero.gradient[:, None] / any_claim),
    )


def zero_inflated(count: Terms, is_zero: Floats, log_odds: Floats) -> Terms:
    """The count law mixed with sure zeros. Their log odds become the last predictor."""
    sure = expit(log_odds)
    from_count = np.where(is_zero, expit(count.value - log_odds), 1)
    doubt = from_count * (1 - from_count)
    size = len(count.gradient)
    hessian = np.empty((size + 1, size + 1, len(sure)))
    hessian[:size, :size] = from_count * count.hessian + doubt * count.gradient * count.gradient[:, None]
    hessian[size, :size] = hessian[:size, size] = -doubt * count.gradient
    hessian[size, size] = doubt - sure * (1 - sure)
    return Terms(
        np.where(is_zero, np.logaddexp(log_odds, count.value), count.value) - np.logaddexp(0, log_odds),
        np.vstack([from_count * count.gradient, 1 - from_count - sure]),
        hessian,
    )
