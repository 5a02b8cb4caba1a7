"""Tail factors, from a curve through the factors above 1 (Sherman, 1984)."""

import numpy as np

from ratehouse_udfs.arrays import Floats, Texts, fit_line, positive_log

EXTRAPOLATED_PERIODS = 100
# Past this, the curve is not to be trusted and the tail is left to the actuary.
LARGEST_FITTED_TAIL = 3.0


def log_excess(factors: Floats) -> Floats:
    return positive_log(np.where(factors > 1.00001, factors - 1, np.nan))


def fitted_tail(factors: Floats, curve: Texts | str) -> Floats:
    """(triangle, age - 1) -> (triangle,). 1 for the curve `none`, and NaN where the curve does not decay."""
    curve = np.broadcast_to(curve, len(factors))
    if (curve == "none").all():
        return np.ones(len(factors))
    count = factors.shape[1]
    period = np.arange(1.0, count + EXTRAPOLATED_PERIODS + 1)
    x = np.where((curve == "inverse_power")[:, None], np.log(period), period)
    intercept, slope = fit_line(x[:, :count], log_excess(factors))
    slope = np.where(slope < 0, slope, np.nan)
    log_tail = np.log1p(np.exp(intercept[:, None] + slope[:, None] * x[:, count:])).sum(axis=1)
    return np.where(curve == "none", 1, np.exp(np.where(log_tail <= np.log(LARGEST_FITTED_TAIL), log_tail, np.nan)))
