"""The error of the next period's claims development result: Merz and Wüthrich (2008), to first order."""

import numpy as np

from ratehouse_udfs.arrays import Floats, divide, sum_origins
from ratehouse_udfs.reserving.chain_ladder import ChainLadder
from ratehouse_udfs.reserving.mack import Mack, carried_to_ultimate, scaled


def one_year_errors(fit: ChainLadder, errors: Mack) -> tuple[Floats, Floats]:
    """By origin, and in total. NaN for simple averages, which the formula does not cover."""
    cells = fit.developing * fit.earned_share[..., None]
    is_next = np.arange(cells.shape[2]) == fit.triangles.latest_age[..., None]
    diagonal, later = np.where(is_next, cells, 0), np.where(is_next, 0, cells)
    diagonal_volume = sum_origins(diagonal)

    # The next diagonal moves its own origins, and the younger ones through the factor that it revises.
    own = np.where(is_next, errors.process, 0) + scaled(diagonal**2, errors.factor_variances[:, None])
    surprise = sum_origins(errors.process, is_next) + scaled(diagonal_volume**2, errors.factor_variances)
    volume = sum_origins(fit.triangles.cumulative[..., :-1], fit.is_used)
    revision = divide(1, volume + diagonal_volume[:, :-1], 0) * np.isnan(fit.choices.selected_factors)
    revision = np.column_stack([revision, np.zeros(len(cells))])

    onward = carried_to_ultimate(fit)
    by_origin = ((own + scaled((later * revision[:, None]) ** 2, surprise[:, None])) * onward[:, None]).sum(axis=2)
    total = (surprise * (1 + sum_origins(later) * revision) ** 2 * onward).sum(axis=1)
    undefined = np.where(np.reshape(fit.choices.is_simple_average, -1), np.nan, 0)
    return np.sqrt(by_origin) + undefined[:, None], np.sqrt(total) + undefined
