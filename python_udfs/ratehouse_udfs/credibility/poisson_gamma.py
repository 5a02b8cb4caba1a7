"""The Poisson-gamma model of Dionne and Vanasse (1989): a contract's risk is gamma, of mean 1."""

import numpy as np
from scipy.optimize import brentq
from scipy.special import digamma

from ratehouse_udfs.arrays import Floats, sum_by

SHAPE_RANGE = (0.01, 1e4)


def gamma_shape(claims: Floats, expected: Floats) -> float:
    """By maximum likelihood, on each contract's totals. NaN when contracts differ no more than by chance."""
    if not claims.any():
        return np.nan
    distinct, position = np.unique(claims, return_inverse=True)
    contracts = sum_by(position, np.ones(len(claims)))

    def score(log_shape: float) -> float:
        shape = np.exp(log_shape)
        rest = np.log1p(expected / shape) + (claims - expected) / (shape + expected)
        return float(contracts @ (digamma(distinct + shape) - digamma(shape)) - rest.sum())

    low, high = np.log(SHAPE_RANGE)
    if score(high) >= 0:
        return np.nan
    return float(np.exp(brentq(score, low, high, xtol=1e-11))) if score(low) > 0 else SHAPE_RANGE[0]
