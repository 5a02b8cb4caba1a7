"""The case-outstanding method: at each age, a share of the case reserves is paid and a share is still held."""

import numpy as np

from ratehouse_udfs.arrays import Floats, difference, divide, sum_origins
from ratehouse_udfs.reserving.chain_ladder import ChainLadder


def case_outstanding(paid: ChainLadder, incurred: ChainLadder) -> tuple[Floats, Floats]:
    """By origin, the payments up to the last age, and the case reserves that are left there."""
    triangles = paid.triangles
    held = difference(incurred.triangles.cumulative, triangles.cumulative)
    used = paid.is_used & incurred.is_used
    weights = triangles.link_weights(paid.choices.recency)
    volume = np.maximum(sum_origins(weights * held[..., :-1], used), 0)
    # An age that never held a reserve pays it as it stands.
    pays = divide(sum_origins(weights * triangles.increments[..., 1:], used), volume, 1)
    keeps = divide(sum_origins(weights * held[..., 1:], used), volume, 0)

    payments, left = np.zeros(triangles.latest.shape), triangles.at_latest(held)
    for age in range(pays.shape[1]):
        is_ahead = triangles.latest_age <= age
        payments = payments + np.where(is_ahead, left * pays[:, None, age], 0)
        left = np.where(is_ahead, left * keeps[:, None, age], left)
    # The shares take an unfinished origin to a whole period.
    payments = (triangles.latest + payments) * paid.earned_share - triangles.latest
    unknown = np.where(used.any(axis=(1, 2)) | (pays.shape[1] == 0), 0, np.nan)[:, None]
    return payments + unknown, left * paid.earned_share + unknown
