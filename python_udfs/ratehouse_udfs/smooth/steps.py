"""A number cut into steps, with round bounds and names that say what they hold."""

import re

import numpy as np

from ratehouse_udfs.arrays import Floats, Texts

MOST_STEPS = 48
# A value has a step of its own with this share of the exposure: the first among so few values, and else the second.
FEW_VALUES, OWN_SHARES = 250, (0.0005, 0.01)
# Risk often changes fastest in the tails, where there is little exposure.
TAIL_SHARES = np.array([0.001, 0.0025, 0.005, 0.01, 0.0175])
SHARES = np.concatenate([TAIL_SHARES, np.arange(1, 38) / 38, 1 - TAIL_SHARES[::-1]])


def cuts(numbers: Floats, exposure: Floats) -> Floats:
    """Where each step but the first begins. `numbers` are distinct and sorted; if they are few, each is a step."""
    if len(numbers) <= MOST_STEPS:
        # Numbers that were once stored in single precision differ by this much from their twins.
        return numbers[1:][(np.diff(numbers) > 2e-7 * np.abs(numbers[1:])) | (np.diff(numbers) >= 1)]
    weights = exposure if exposure.any() else np.ones(len(numbers))
    shares = np.round(np.cumsum(weights) / weights.sum(), 9)
    gaps = np.diff(SHARES, prepend=0, append=1)
    first, ideal, last = (
        np.minimum(np.searchsorted(shares, each), len(numbers) - 2)
        for each in (SHARES - 0.4 * gaps[:-1], SHARES, SHARES + 0.4 * gaps[1:])
    )
    # A value that holds a whole step's share is cut off from both its neighbours.
    heavy = np.flatnonzero(weights[1:] > 2 * weights.sum() / MOST_STEPS)
    first, ideal, last = (np.concatenate([each, heavy]) for each in (first, ideal, last))
    found = np.unique(_roundest(numbers[first], numbers[last + 1], numbers[ideal + 1]))
    # Of cuts with no value between them, one is enough.
    return found[np.unique(np.searchsorted(numbers, found), return_index=True)[1]]


def fine_cuts(numbers: Floats, exposure: Floats) -> Floats:
    """As `cuts`, and a value with enough exposure has a step of its own. The fit merges those that do not differ."""
    found = cuts(numbers, exposure)
    if len(numbers) <= MOST_STEPS or not exposure.any():
        return found
    is_own = np.round(exposure / exposure.sum(), 9) >= OWN_SHARES[len(numbers) > FEW_VALUES]
    found = np.union1d(found, numbers[1:][is_own[1:] | is_own[:-1]])
    return found[np.unique(np.searchsorted(numbers, found), return_index=True)[1]]


def _roundest(above: Floats, up_to: Floats, near: Floats) -> Floats:
    """In each interval, open below, the multiple of the largest unit among ..., 10, 5, 1, 0.5, ... that fits."""
    found = up_to.copy()
    for power in range(-12, 16):
        for unit in (10.0**power, 5 * 10.0**power):
            lowest, highest = np.floor(above / unit + 1e-9) + 1, np.floor(up_to / unit + 1e-9)
            multiple = np.round(np.clip(np.round(near / unit), lowest, highest) * unit, max(-power, 0))
            found = np.where((multiple > above) & (multiple <= up_to), multiple, found)
    return found + 0.0


def step_name(lower: float, upper: float, is_whole: bool) -> str:
    """Of the numbers from `lower` up to but not including `upper`. NaN is an open end."""
    if np.isnan(upper):
        return f"{_plain(lower)} and over"
    if not is_whole:
        return f"under {_plain(upper)}" if np.isnan(lower) else f"{_plain(lower)} to under {_plain(upper)}"
    if np.isnan(lower):
        return f"up to {_plain(upper - 1)}"
    return _plain(lower) if upper - lower == 1 else f"{_plain(lower)} to {_plain(upper - 1)}"


def named_bounds(name: str) -> tuple[float, float] | None:
    """What `step_name` made this name of, if it did."""
    number = r"(-?\d+(?:\.\d+)?)"
    if found := re.fullmatch(f"{number} and over", name):
        return float(found[1]), np.nan
    if found := re.fullmatch(f"(?:{number} to )?under {number}", name):
        return float(found[1] or np.nan), float(found[2])
    if found := re.fullmatch(r"(?:up to |(-?\d+) to )(-?\d+)", name):
        return float(found[1] or np.nan), float(found[2]) + 1
    return (float(name), float(name) + 1) if re.fullmatch(r"-?\d+", name) else None


def step_names(lower: Floats, upper: Floats, is_whole: bool) -> Texts:
    return np.array([step_name(*bounds, is_whole) for bounds in zip(lower, upper, strict=True)], dtype=object)


def _plain(number: float) -> str:
    return np.format_float_positional(number, trim="-")
