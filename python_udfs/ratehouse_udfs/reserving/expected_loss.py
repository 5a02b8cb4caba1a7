"""Methods that lean on a prior ultimate: Bornhuetter-Ferguson (1972), Benktander (1976) and Cape Cod."""

import numpy as np

from ratehouse_udfs.arrays import Floats, divide
from ratehouse_udfs.reserving.chain_ladder import ChainLadder


def developed_share(fit: ChainLadder) -> Floats:
    return divide(1, np.where(fit.remaining > 0, fit.remaining, np.nan))


def bornhuetter_ferguson(fit: ChainLadder, prior_ultimate: Floats) -> Floats:
    """Reserves by origin. An origin with nothing left to develop needs no prior."""
    return np.where(fit.remaining == 1, 0, prior_ultimate * (1 - developed_share(fit)))


def benktander(fit: ChainLadder, prior_ultimate: Floats) -> Floats:
    return bornhuetter_ferguson(fit, fit.triangles.latest + bornhuetter_ferguson(fit, prior_ultimate))


def cape_cod_ratio(fit: ChainLadder, premium: Floats) -> Floats:
    """(triangle, 1): the loss ratio of the origins that have a premium."""
    used_up = premium * developed_share(fit)
    known = ~np.isnan(used_up)
    volume = used_up.sum(axis=1, where=known)
    return divide(fit.triangles.latest.sum(axis=1, where=known), np.where(volume > 0, volume, 0))[:, None]


def decayed_cape_cod_ratios(fit: ChainLadder, premium: Floats, decay: float, trend: float) -> Floats:
    """(triangle, origin): Gluck (1997). Each origin weighs the others by `decay` a year, brought to its own costs."""
    used_up = premium * developed_share(fit)
    known = ~np.isnan(used_up)
    years = (fit.triangles.origins[:, :, None] - fit.triangles.origins[:, None, :]) / 12
    weights = decay ** np.abs(years)
    losses = np.einsum("tij,tj->ti", weights * (1 + trend) ** years, np.where(known, fit.triangles.latest, 0))
    volume = np.einsum("tij,tj->ti", weights, np.where(known, used_up, 0))
    return divide(losses, np.where(volume > 0, volume, 0))
