"""The standard error of Chain Ladder reserves: Mack (1993), in the recursive form of Mack (1999)."""

from dataclasses import dataclass

import numpy as np

from ratehouse_udfs.arrays import Floats, divide, fit_line, positive_log, sum_origins
from ratehouse_udfs.reserving.chain_ladder import ChainLadder
from ratehouse_udfs.reserving.tail import log_excess


@dataclass(frozen=True)
class Mack:
    """NaN where an age that matters has too few link ratios to give a variance."""

    variances: Floats
    """(triangle, age): sigma squared. The last is the tail's."""
    factor_variances: Floats
    process: Floats
    """(triangle, origin, age): the variance that each step adds to its next cell."""
    standard_errors: Floats
    total_standard_error: Floats


def mack(fit: ChainLadder) -> Mack:
    is_simple = np.reshape(fit.choices.is_simple_average, (-1, 1, 1))
    weights, variances = _link_weights(fit), link_variances(fit)
    # With negative cells, the variance of a cell is taken in proportion to its size.
    factor_variances: Floats = variances * divide(
        sum_origins(np.abs(weights)), (sum_origins(weights) * fit.has_volume) ** 2, 0
    )
    variances, factor_variances = _with_tail(fit, variances), _with_tail(fit, factor_variances)

    cells, share = fit.developing, fit.earned_share[..., None]
    onward = carried_to_ultimate(fit)[:, None]
    process = scaled(np.where(is_simple, cells**2, np.abs(cells)) * share, variances[:, None])
    estimation = scaled((cells * share) ** 2, factor_variances[:, None])
    joint_estimation = scaled(sum_origins(cells * share)[:, None] ** 2, factor_variances[:, None])
    total = ((sum_origins(process)[:, None] + joint_estimation) * onward).sum(axis=(1, 2))
    return Mack(
        variances,
        factor_variances,
        process,
        np.sqrt(np.einsum("toa->to", (process + estimation) * onward)),
        np.sqrt(total),
    )


def link_variances(fit: ChainLadder) -> Floats:
    """(triangle, age - 1): sigma squared."""
    before, after = fit.triangles.cumulative[..., :-1], fit.triangles.cumulative[..., 1:]
    positive = fit.is_used & (before > 0)
    squares = sum_origins(_link_weights(fit) * (divide(after, before) - fit.averages[:, None]) ** 2, positive)
    return _extended(divide(squares, np.maximum(positive.sum(axis=1) - 1, 0)))


def _link_weights(fit: ChainLadder) -> Floats:
    before, is_simple = fit.triangles.cumulative[..., :-1], np.reshape(fit.choices.is_simple_average, (-1, 1, 1))
    return np.where(fit.is_used, np.where(is_simple, before != 0, before) if is_simple.any() else before, 0)


def carried_to_ultimate(fit: ChainLadder) -> Floats:
    """(triangle, age): what a variance that arises at each step is multiplied by on its way to the ultimate."""
    return np.column_stack([fit.to_ultimate[:, 1:], np.ones(len(fit.factors))]) ** 2


def scaled(size: Floats, variance: Floats) -> Floats:
    """An unknown variance does not matter where it multiplies nothing."""
    return np.where(size == 0, 0, size * variance)


def _extended(variances: Floats) -> Floats:
    """Mack's rule for ages with one link ratio or none. With a single earlier variance, that one is taken."""
    for age in range(1, variances.shape[1]):
        last, earlier = variances[:, age - 1], variances[:, max(age - 2, 0)]
        rule = np.fmin(divide(last**2, earlier, 0), np.fmin(last, earlier))
        variances[:, age] = np.where(np.isnan(variances[:, age]), rule, variances[:, age])
    return variances


def _with_tail(fit: ChainLadder, variances: Floats) -> Floats:
    """The tail takes the variance of the age at which a factor of its size would stand, on log-linear trends."""
    tail = fit.factors[:, -1]
    if (tail == 1).all() or not variances.shape[1]:
        return np.column_stack([variances, np.where(tail == 1, 0, np.nan)])
    period = np.arange(1.0, variances.shape[1] + 1)
    intercept, slope = fit_line(period, log_excess(fit.factors[:, :-1]))
    position = np.clip(divide(log_excess(tail) - intercept, np.where(slope < 0, slope, np.nan)), 1, 2 * len(period))
    intercept, slope = fit_line(period, positive_log(variances))
    trended = np.exp(intercept + slope * position)
    return np.column_stack([variances, np.where(tail == 1, 0, np.where(np.isnan(trended), variances[:, -1], trended))])
