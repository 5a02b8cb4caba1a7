"""A 90% interval from how far real outcomes fell from Chain Ladder, measured in Mack's error.

Outcomes are skewed, and a small Mack error is understated more than a large one. So errors are taken on a log
scale, over a power of the coefficient of variation. docs/validation.md gives the data and the results.
"""

import numpy as np

from ratehouse_udfs.arrays import Floats, divide

POWER = 0.8
# The 5% and 95% quantiles of `standardised_errors` on 177 paid triangles of US insurers (CAS, Schedule P, 2007).
SCHEDULE_P_QUANTILES = (-1.827, 1.892)


def standardised_errors(reserve: Floats, mack_error: Floats, outcome: Floats) -> Floats:
    size, spread = _size_and_spread(reserve, mack_error)
    return divide(np.log(np.maximum(1 + divide(outcome - reserve, size), 1e-3)), spread)


def calibrated_interval(
    reserve: Floats, mack_error: Floats, quantiles: tuple[float, float] | Floats = SCHEDULE_P_QUANTILES
) -> tuple[Floats, Floats]:
    size, spread = _size_and_spread(reserve, mack_error)
    return reserve + size * np.expm1(quantiles[0] * spread), reserve + size * np.expm1(quantiles[1] * spread)


def _size_and_spread(reserve: Floats, mack_error: Floats) -> tuple[Floats, Floats]:
    # With the error added, the size stays positive where the reserve is 0 or negative.
    size = np.abs(reserve) + mack_error
    return size, divide(mack_error, size, 0) ** POWER
