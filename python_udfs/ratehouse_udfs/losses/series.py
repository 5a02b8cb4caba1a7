"""Quantiles, mean excess and Hill's estimator."""

import numpy as np

from ratehouse_udfs.arrays import Floats, Integers, divide

ROUND_NUMBERS = np.outer(10.0 ** np.arange(13), [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8]).ravel()


def quantiles_in_number(costs: Floats, probabilities: Floats) -> Floats:
    return np.quantile(costs, probabilities, method="inverted_cdf")


def quantiles_in_cost(costs: Floats, probabilities: Floats) -> Floats:
    """The amounts up to which claims make each share of the total cost."""
    return costs[np.minimum(np.searchsorted(np.cumsum(costs), probabilities * costs.sum()), len(costs) - 1)]


def count_above(costs: Floats, thresholds: Floats) -> Integers:
    return len(costs) - np.searchsorted(costs, thresholds, side="right")


def sum_of_top(values: Floats, count: Integers) -> Floats:
    return np.concatenate([[0], np.cumsum(values[::-1])])[count]


def mean_excess(costs: Floats, thresholds: Floats) -> Floats:
    count = count_above(costs, thresholds)
    return divide(sum_of_top(costs, count), count) - thresholds


def hill(costs: Floats, ranks: Integers) -> Floats:
    """From the `ranks` largest claims, against the next one."""
    logs = np.log(costs)
    return divide(sum_of_top(logs, ranks), ranks) - logs[np.maximum(len(costs) - 1 - ranks, 0)]


def kolmogorov_smirnov(probabilities: Floats) -> float:
    """The largest distance between a sample and a law, given the law's distribution function at the sorted sample."""
    steps = np.arange(len(probabilities) + 1) / len(probabilities)
    return float(max((steps[1:] - probabilities).max(), (probabilities - steps[:-1]).max()))
