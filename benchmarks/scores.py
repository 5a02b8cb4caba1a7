"""Deviances row by row, so that two forecasts can be compared on the same rows."""

import numpy as np
import pandas as pd
from scipy.special import xlogy

TWEEDIE_POWER = 1.5
TARGETS = ("frequency", "severity", "pure_premium")


def observed(rows: pd.DataFrame, target: str) -> tuple[pd.Series, pd.Series]:
    """The outcome per unit, and the units. Severity has units only on rows with a cost."""
    units = rows.claim_count * (rows.claim_amount > 0) if target == "severity" else rows.exposure
    return (rows.claim_count if target == "frequency" else rows.claim_amount) / units, units


def deviances(rows: pd.DataFrame, target: str, forecast: np.ndarray | float) -> np.ndarray:
    outcome, units = (each.to_numpy(float) for each in observed(rows, target))
    outcome = np.where(units > 0, outcome, forecast)
    if target == "frequency":
        halves = xlogy(outcome, outcome / forecast) - outcome + forecast
    elif target == "severity":
        halves = outcome / forecast - np.log(outcome / forecast) - 1
    else:
        # Tweedie's, at its power of 1.5.
        halves = 2 * (np.sqrt(outcome) - np.sqrt(forecast)) ** 2 / np.sqrt(forecast)
    return 2 * units * halves


def explained(fitting: pd.DataFrame, test: pd.DataFrame, target: str, forecast: np.ndarray) -> np.ndarray:
    """Each test row's part of the share of deviance explained, against the mean of the fitting rows."""
    outcome, units = observed(fitting, target)
    flat = deviances(test, target, np.average(outcome[units > 0], weights=units[units > 0]))
    return (flat - deviances(test, target, forecast)) / flat.sum()


def forecasts(quotes: pd.DataFrame) -> dict[str, np.ndarray]:
    """By target, before experience rating."""
    frequency, premium = quotes.prior_frequency.to_numpy(), (quotes.pure_premium / quotes.coefficient).to_numpy()
    return dict(zip(TARGETS, (frequency, premium / frequency, premium), strict=True))


def lead(parts: np.ndarray, digits: int = 2) -> str:
    """The sum of independent parts, with its standard error."""
    return f"{parts.sum():+.{digits}f} ± {np.sqrt(len(parts)) * parts.std(ddof=1):.{digits}f}".replace("-", "−")
