"""Tests of Chain Ladder's assumptions, after Mack (1994). NaN means too few link ratios to test."""

import numpy as np
from scipy.special import comb

from ratehouse_udfs.arrays import Floats, divide, sum_by
from ratehouse_udfs.reserving.chain_ladder import ChainLadder


def link_ratios(fit: ChainLadder) -> Floats:
    cumulative = fit.triangles.cumulative
    # Rounded, so that ratios that are equal on paper tie.
    return np.round(np.where(fit.is_used, divide(cumulative[..., 1:], cumulative[..., :-1]), np.nan), 10)


def proportionality(fit: ChainLadder) -> Floats:
    """(triangle, age - 1): R² of each column on the one before, through the origin, given two pairs."""
    before, after = fit.triangles.cumulative[..., :-1], fit.triangles.cumulative[..., 1:]
    xy, xx, yy = (each.sum(axis=1, where=fit.is_used) for each in (before * after, before**2, after**2))
    return np.where(fit.is_used.sum(axis=1) >= 2, divide(xy**2, xx * yy), np.nan)


def calendar_effect(fit: ChainLadder) -> tuple[Floats, Floats, Floats]:
    """Z, its mean and its variance. A low Z means that diagonals hold mostly high, or mostly low, ratios."""
    side = np.sign(_centred_ranks(link_ratios(fit)))
    months = fit.triangles.months[..., 1:] - fit.triangles.origins[:, :1, None]
    diagonals, position = np.unique(months, return_inverse=True)
    index = (np.arange(len(side))[:, None, None] * len(diagonals) + position.reshape(months.shape)).ravel()
    high, low = (sum_by(index, (side == sign).ravel(), len(side) * len(diagonals)) for sign in (1, -1))
    n = high + low
    central = comb(np.maximum(n - 1, 0), np.maximum(n - 1, 0) // 2) * n / 2**n
    mean = n / 2 - central
    variance = n * (n - 1) / 4 - central * (n - 1) + mean - mean**2
    z, mean, variance = (each.reshape(len(side), -1).sum(axis=1) for each in (np.minimum(high, low), mean, variance))
    return np.where(variance > 0, z, np.nan), mean, variance


def factor_correlation(fit: ChainLadder) -> tuple[Floats, Floats]:
    """Spearman's correlation of successive link ratios, averaged over ages, and its variance."""
    ratios = link_ratios(fit)
    unpaired = 0 * (ratios[..., 1:] + ratios[..., :-1])
    earlier, later = _centred_ranks(ratios[..., :-1] + unpaired), _centred_ranks(ratios[..., 1:] + unpaired)
    correlation = divide((earlier * later).sum(axis=1), np.sqrt((earlier**2).sum(axis=1) * (later**2).sum(axis=1)))
    weights = np.where(np.isnan(correlation), 0, (unpaired == 0).sum(axis=1) - 1)
    total = weights.sum(axis=1)
    return divide(np.nansum(weights * correlation, axis=1), total), divide(1, total)


def _centred_ranks(values: Floats) -> Floats:
    """Along origins: how many known values are lower, less how many are higher."""
    own, others = values[:, :, None], values[:, None]
    return (own > others).sum(axis=2, dtype=float) - (own < others).sum(axis=2)
