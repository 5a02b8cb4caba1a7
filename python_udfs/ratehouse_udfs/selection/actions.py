"""What each action of an edit does to the relativities that it names."""

import numpy as np

from ratehouse_udfs.arrays import Floats, divide

USUAL_ROUNDING = 0.01
# Without a width, smoothing reaches over this share of the numbers that it covers.
USUAL_REACH = 0.1


def rounded(relativities: Floats, value: float) -> Floats:
    """To a multiple of `value`, or to so many decimals if it is a whole number. Halves go up, and nothing goes to 0."""
    unit = USUAL_ROUNDING if np.isnan(value) else 10.0**-value if value % 1 == 0 else value
    return np.round(np.maximum(np.floor(relativities / unit + 0.5 + 1e-9), 1) * unit, 12)


def merged(relativities: Floats, exposure: Floats) -> Floats:
    return np.full(len(relativities), np.average(relativities, weights=exposure + 1e-9))


def smoothed(relativities: Floats, numbers: Floats, exposure: Floats, width: float) -> Floats:
    """A line through the logarithms near each number, with normal weights of this standard deviation.

    The result stays between the lowest and the highest relativity, and a run that only rose or only fell still does.
    """
    if len(numbers) < 3:
        return relativities
    logs, gaps = np.log(relativities), numbers - numbers[:, None]
    width = USUAL_REACH * float(np.ptp(numbers)) if np.isnan(width) else width
    weights = np.exp(-((gaps / width) ** 2) / 2) * (exposure + 0.01 * exposure.mean() + 1e-9)
    weights /= weights.sum(axis=1, keepdims=True)
    centre = (weights * gaps).sum(axis=1)
    apart = gaps - centre[:, None]
    slope = divide((weights * apart) @ logs, (weights * apart**2).sum(axis=1) + 1e-12 * width**2, 0)
    line = np.clip(weights @ logs - slope * centre, logs.min(), logs.max())
    for sign in (1, -1):
        if (sign * np.diff(logs) >= -1e-12).all():
            line = sign * np.maximum.accumulate(sign * line)
    return np.exp(line)


def limited(relativities: Floats, in_force: Floats, share: float) -> Floats:
    """A level that is not in force has no limit."""
    return np.fmin(np.fmax(relativities, in_force * (1 - share)), in_force * (1 + share))
