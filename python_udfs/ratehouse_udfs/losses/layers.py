"""What a deductible or a limit does to frequency and severity."""

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_ndtr, ndtr

from ratehouse_udfs.arrays import Floats, divide
from ratehouse_udfs.losses.series import count_above, mean_excess


def deductible_factors(costs: Floats, deductibles: Floats, current: float = 0) -> tuple[Floats, Floats]:
    """Frequency and severity over today's. Costs are net of the `current` deductible, which hides smaller losses.

    A higher deductible is read off the claims. A lower one needs the unseen losses, from a truncated lognormal.
    """
    losses = costs + current
    frequency, severity = count_above(losses, deductibles) / len(costs), mean_excess(losses, deductibles) / costs.mean()
    if (lower := deductibles < current).any():
        mu, sigma = fit_truncated_lognormal(losses, current)
        points = np.maximum(np.append(deductibles[lower], current), 1e-300)
        survival = ndtr((mu - np.log(points)) / sigma)
        layer = np.exp(mu + sigma**2 / 2) * ndtr((mu - np.log(points)) / sigma + sigma) - points * survival
        frequency[lower] = divide(survival[:-1], survival[-1])
        severity[lower] = divide(layer[:-1], layer[-1] * frequency[lower])
    return frequency, severity


def limit_factors(costs: Floats, limits: Floats) -> Floats:
    return np.minimum(costs, limits[:, None]).mean(axis=1) / costs.mean()


def fit_truncated_lognormal(losses: Floats, threshold: float) -> tuple[float, float]:
    """Mu and sigma. They are NaN if the search fails, or if the likelihood still rises at the edge of its range."""
    logs = np.log(losses)
    mean, variance = round(logs.mean(), 7), max(round(logs.var(), 7), 1e-6)

    def loss(point: Floats) -> float:
        mu, sigma = point
        return (
            np.log(sigma) + (variance + (mean - mu) ** 2) / (2 * sigma**2) + log_ndtr((mu - np.log(threshold)) / sigma)
        )

    bounds = [(mean - 10, mean + 1), (1e-3, 5)]
    found = minimize(loss, [mean, np.sqrt(variance)], bounds=bounds, tol=1e-12)
    # At so fine a tolerance, the line search can give up at the maximum itself.
    if not (found.success or np.abs(found.jac).max() < 1e-5) or np.isclose(found.x[:, None], bounds).any():
        return np.nan, np.nan
    return float(found.x[0]), float(found.x[1])
