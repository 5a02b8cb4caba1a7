"""Munich Chain Ladder: Quarg and Mack (2004).

Where paid is low against incurred, it tends to catch up and incurred to slow down. Each factor is corrected by that.
"""

from dataclasses import dataclass

import numpy as np

from ratehouse_udfs.arrays import Floats, divide, sum_origins
from ratehouse_udfs.reserving.chain_ladder import ChainLadder
from ratehouse_udfs.reserving.mack import link_variances


@dataclass(frozen=True)
class Munich:
    paid_ultimates: Floats
    incurred_ultimates: Floats
    correlations: tuple[Floats, Floats]
    """Lambda, of paid and of incurred. NaN with too few link ratios on positive cells."""


def munich(paid: ChainLadder, incurred: ChainLadder) -> Munich:
    fits = (paid, incurred)
    corrections = [_correction(own, other) for own, other in (fits, fits[::-1])]
    cells = [fit.triangles.latest for fit in fits]
    for age in range(paid.factors.shape[1] - 1):
        forecasts = [
            fit.factors[:, None, age] * own + slope[:, None, age] * (other - ratio[:, None, age] * own)
            for fit, (_, slope, ratio), own, other in zip(fits, corrections, cells, cells[::-1], strict=True)
        ]
        cells = [
            np.where(paid.triangles.latest_age <= age, new, old) for new, old in zip(forecasts, cells, strict=True)
        ]
    first, second = (each * fit.factors[:, -1:] * fit.earned_share for each, fit in zip(cells, fits, strict=True))
    return Munich(first, second, (corrections[0][0], corrections[1][0]))


def _correction(fit: ChainLadder, other: ChainLadder) -> tuple[Floats, Floats, Floats]:
    """Lambda; and by age, the slope of the factor on the ratio of the other triangle to this one, and its mean."""
    own, others = fit.triangles.cumulative[..., :-1], other.triangles.cumulative[..., :-1]
    is_positive = (own > 0) & (others > 0)
    ratio = divide(sum_origins(others, is_positive), sum_origins(own, is_positive), 0)
    root = np.sqrt(np.where(is_positive, own, np.nan))
    ratio_gaps = (others - ratio[:, None] * own) / root
    link_gaps = (fit.triangles.cumulative[..., 1:] - fit.averages[:, None] * own) / root
    rho = np.sqrt(divide(sum_origins(ratio_gaps**2, is_positive), np.maximum(is_positive.sum(axis=1) - 1, 0)))
    # Where every claim is closed the two triangles agree and stand still, and what is left of either is rounding.
    least = 1e-9 * np.sqrt(sum_origins(own, is_positive))
    rho, sigma = (np.where(each > least, each, 0) for each in (rho, np.sqrt(link_variances(fit))))

    x, y = divide(ratio_gaps, rho[:, None]), divide(link_gaps, sigma[:, None])
    # A lone link ratio is its own average, and has no residual.
    is_pair = fit.is_used & ~np.isnan(x + y) & (fit.is_used.sum(axis=1) > 1)[:, None]
    correlation = divide(sum_origins(x * y, is_pair).sum(axis=1), sum_origins(x**2, is_pair).sum(axis=1))
    return correlation, correlation[:, None] * np.nan_to_num(divide(sigma, rho, 0)), ratio
