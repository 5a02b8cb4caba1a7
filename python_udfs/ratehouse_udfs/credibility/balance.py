"""Rebalancing under a floor and a cap."""

import numpy as np
from scipy.optimize import brentq

from ratehouse_udfs.arrays import Floats


def balancing_factor(coefficients: Floats, weights: Floats, floor: float = 0, cap: Floats | float = np.inf) -> float:
    """The s for which clip(s × coefficient, floor, cap) has a weighted mean of 1."""

    def gap(log_factor: float) -> float:
        return float(weights @ (np.clip(np.exp(log_factor) * coefficients, floor, cap) - 1))

    return float(np.exp(brentq(gap, -40, 40, xtol=1e-14))) if gap(-40) < 0 < gap(40) else _at_a_bound(gap(0), floor)


def _at_a_bound(gap: float, floor: float) -> float:
    """A floor of 1, or a cap of 1, leaves no room: every coefficient is then 1."""
    return 1.0 if gap == 0 else 1e-12 if floor >= 1 else 1e12
