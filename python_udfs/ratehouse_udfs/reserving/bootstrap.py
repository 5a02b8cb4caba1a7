"""The over-dispersed Poisson bootstrap, with process error: England and Verrall (2002)."""

import numpy as np

from ratehouse_udfs.arrays import Floats, divide
from ratehouse_udfs.reserving.chain_ladder import ChainLadder

CELLS_PER_BLOCK = 400_000


def bootstrap(fit: ChainLadder, triangle: int, draws: int, random: np.random.Generator) -> Floats | None:
    """(origin, draw) reserves of one triangle. None if it has no more cells than parameters, or a factor of 0."""
    cumulative, is_past = fit.triangles.cumulative[triangle], ~fit.triangles.is_future[triangle]
    latest, latest_age = fit.triangles.latest[triangle], fit.triangles.latest_age[triangle]
    before, after, used = cumulative[:, :-1], cumulative[:, 1:], fit.is_used[triangle]
    factors = divide(after.sum(axis=0, where=used), before.sum(axis=0, where=used) * fit.has_volume[triangle], 1)
    if (factors == 0).any():
        return None
    pattern = np.concatenate([[1], np.cumprod(factors)])
    fitted = np.diff((latest / pattern[latest_age])[:, None] * pattern, prepend=0) * is_past
    fitted[np.abs(fitted) < 1e-9 * np.abs(latest).max()] = 0
    spread = np.sqrt(np.abs(fitted))

    residuals = divide(np.diff(cumulative, prepend=0) - fitted, spread)
    known = ~np.isnan(residuals)
    freedom = known.sum() - (known.any(axis=0).sum() + known.any(axis=1).sum() - 1)
    if not known.any() or freedom <= 0:
        return None
    pool = residuals[known]
    dispersion = float(pool @ pool) / freedom
    pool = (pool - pool.mean()) * np.sqrt(len(pool) / freedom)

    blocks = []
    step = max(1, CELLS_PER_BLOCK // cumulative.size)
    for start in range(0, draws, step):
        size = min(step, draws - start)
        totals = np.zeros((len(latest), size))
        moved = np.tile(fit.factors[triangle][:, None], size)
        for age in range(cumulative.shape[1]):
            rows = np.flatnonzero(is_past[:, age])
            volume = used[:, age - 1] @ totals if age else None
            picks = random.integers(0, len(pool), (len(rows), size), dtype=np.int32)
            totals[rows] += fitted[rows, age, None] + spread[rows, age, None] * pool[picks]
            if volume is not None and fit.has_volume[triangle, age - 1]:
                # The resampled factor's deviation goes onto the factor that the actuary chose.
                moved[age - 1] += divide(used[:, age - 1] @ totals, volume, 1) - factors[age - 1]
        blocks.append(_future(totals, moved, fit, triangle, dispersion, random))
    return np.concatenate(blocks, axis=1)


def _future(
    latest: Floats, factors: Floats, fit: ChainLadder, triangle: int, dispersion: float, random: np.random.Generator
) -> Floats:
    """Gamma variables of one scale add up, so an origin needs one for its rises and one for its falls."""
    net, gross = np.zeros((2, len(factors) + 1, factors.shape[1]))
    for age in range(len(factors) - 1, -1, -1):
        net[age] = factors[age] - 1 + factors[age] * net[age + 1]
        gross[age] = np.abs(factors[age] - 1) + np.abs(factors[age]) * gross[age + 1]
    ages, share = fit.triangles.latest_age[triangle], fit.earned_share[triangle][:, None]
    expected = latest * ((1 + net[ages]) * share - 1)
    if dispersion < 1e-12 * np.abs(latest).max():
        return expected
    offsetting = np.abs(latest) * (gross[ages] - np.abs(net[ages])) * share / 2
    offsetting[offsetting < 1e-9 * dispersion] = 0
    # Rounded, since the number of random draws that a gamma takes must not depend on the last bit of its shape.
    shapes = np.round(
        np.stack([np.maximum(expected, 0), np.maximum(-expected, 0)]) / dispersion + offsetting / dispersion, 9
    )
    rises, falls = random.standard_gamma(shapes)
    return dispersion * (rises - falls)
