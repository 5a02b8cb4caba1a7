"""Rules of thumb for z, for underwriters."""

import numpy as np

from ratehouse_udfs.arrays import Floats, divide, fit_line


def r_squared(z: Floats, approximation: Floats) -> float:
    return 1 - float(divide(((z - approximation) ** 2).sum(), ((z - z.mean()) ** 2).sum() * (np.ptp(z) > 1e-9)))


def explicit_formula(x: Floats, z: Floats) -> tuple[float, float, float]:
    """z ≈ intercept + slope x, clipped to [0, 1], and its R²."""
    intercept, slope = fit_line(x, z) if np.ptp(x) > 1e-9 else (z.mean(), np.float64(0))
    return float(intercept), float(slope), r_squared(z, np.clip(intercept + slope * x, 0, 1))


def square_root_rule(vehicles: Floats, none_up_to: float, full_from: float) -> Floats:
    return np.sqrt(np.clip(divide(vehicles - none_up_to, full_from - none_up_to, 1), 0, 1))
