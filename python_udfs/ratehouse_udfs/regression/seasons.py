"""How claims fall over the months of a year, shrunk towards flat."""

import numpy as np
from scipy.special import chdtrc

from ratehouse_udfs.arrays import Floats, divide

# The chance that each of two tests sees seasons in a book that has none.
FALSE_ALARM_RATE = 0.0025
SWEEPS = 200


def monthly_pattern(outcome: Floats, volume: Floats, noise: float = 1) -> Floats:
    """Each month's rate over that of an average month, net of the level of each year. Arrays are (year, month).

    An outcome's variance is `noise` times its mean, or more if one month differs more than that from year to year.
    Seasons must also show without the one month of one year that stands out most: a hailstorm is no season.
    """
    outcome = outcome * (volume > 0)
    # Where one month has most of the claims, its dates stand in for unknown ones.
    if np.count_nonzero(volume.sum(axis=0)) < 2 or outcome.sum(axis=0).max() > outcome.sum() / 2:
        return np.ones(12)
    pattern, residuals = _shrunk_pattern(outcome, volume, noise)
    is_kept = residuals < max(residuals.max(), 4)
    without_storm, _ = _shrunk_pattern(outcome * is_kept, volume * is_kept, noise)
    return pattern if np.ptp(without_storm) > 0 else np.ones(12)


def _shrunk_pattern(outcome: Floats, volume: Floats, noise: float) -> tuple[Floats, Floats]:
    """The pattern, flat where chance explains it, and each cell's residual in standard deviations of `noise`."""
    pattern = np.ones(12)
    for _ in range(SWEEPS):
        levels = divide(outcome.sum(axis=1), volume @ pattern, 0)
        expected = levels @ volume
        pattern = np.maximum(divide(outcome.sum(axis=0), expected, 1), 1e-9)
    fitted, is_met = levels[:, None] * volume * pattern, expected > 0
    residuals = divide(outcome - fitted, np.sqrt(noise * fitted), 0)
    if is_met.sum() < 2:
        return np.ones(12), residuals
    freedom = np.count_nonzero(fitted) - np.count_nonzero(levels) - is_met.sum() + 1
    noise *= max(1, float(divide((residuals**2).sum(), max(freedom, 0), 0)))

    mean = pattern[is_met].mean()
    excess, variance = np.where(is_met, pattern / mean - 1, 0), divide(noise, expected * mean, 0)
    waves = np.fft.rfft(excess)
    # Each wave's power over what chance gives it. The first, of one peak a year, holds most of a smooth season.
    power = divide(np.abs(waves) ** 2, variance.sum(), 0)
    overall = divide(excess**2, variance, 0).sum()
    if min(chdtrc(is_met.sum() - 1, overall), chdtrc(2, 2 * power[1])) > FALSE_ALARM_RATE:
        return np.ones(12), residuals
    return np.maximum(1 + np.fft.irfft(waves * np.maximum(1 - divide(1, power, 1), 0), 12), 0.01), residuals
