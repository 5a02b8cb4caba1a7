"""Fits of the count laws to a histogram of claim counts with unequal exposures."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq, minimize
from scipy.special import chdtrc

from ratehouse_udfs.arrays import Floats, Integers, sum_by
from ratehouse_udfs.count_laws.hofmann import Hofmann
from ratehouse_udfs.notes import Note, noted

# Each law is Hofmann's with `a` fixed, or free (None). The Poisson law also has b = 0.
LAWS: dict[str, float | None] = {"poisson": 1, "negative_binomial": 1, "poisson_inverse_gaussian": 0.5, "hofmann": None}
A_RANGE = (0.01, 50.0)
LEAST_EXPECTED = 5
MOST_CLASSES = 30


@dataclass(frozen=True)
class Histogram:
    counts: Integers
    exposure: Floats
    risks: Floats

    def log_likelihood(self, law: Hofmann) -> float:
        return float(self.risks @ law.log_probabilities(self.counts, self.exposure))


@dataclass(frozen=True)
class LawFit:
    law: Hofmann
    converged: bool = True
    note: Note | None = None


def by_moments(data: Histogram, name: str) -> LawFit:
    p = float(data.risks @ data.counts / (data.risks @ data.exposure))
    excess = data.risks @ ((data.counts - p * data.exposure) ** 2 - data.counts)
    b = float(excess / (data.risks @ data.exposure**2) / p)
    if name == "poisson" or b <= 1e-6 * p:
        return LawFit(Hofmann(p, 1, 0), note=None if name == "poisson" else noted("no_heterogeneity"))
    if (a := LAWS[name]) is not None:
        return LawFit(Hofmann(p, a, b))

    def missing_zeros(a: float) -> float:
        return float(data.risks @ (np.exp(Hofmann(p, a, b).log_zero(data.exposure)) - (data.counts == 0)))

    if missing_zeros(A_RANGE[0]) * missing_zeros(A_RANGE[1]) >= 0:
        return LawFit(Hofmann(p, 1, b), note=noted("unmatched_zeros"))
    return LawFit(Hofmann(p, brentq(missing_zeros, *A_RANGE, xtol=1e-13), b))


def by_maximum_likelihood(data: Histogram, name: str) -> LawFit:
    start = by_moments(data, name)
    if start.law.b == 0:
        return start
    fixed, claims = LAWS[name], data.risks @ data.counts

    def law(point: Floats) -> Hofmann:
        return Hofmann(float(np.exp(point[0])), fixed or float(np.exp(point[2])), float(np.exp(point[1])))

    first = np.log([start.law.p, start.law.b, start.law.a])[: 2 if fixed else 3]
    bounds = [(first[0] - 3, first[0] + 3), (first[1] - 12, first[1] + 6), tuple(np.log(A_RANGE))][: len(first)]
    found = minimize(
        lambda point: -data.log_likelihood(law(point)) / claims,
        first,
        method="L-BFGS-B",
        jac="3-point",
        bounds=bounds,
        options={"ftol": 1e-15, "gtol": 1e-8, "maxiter": 100},
    )
    at_bound = np.isclose(found.x[:, None], bounds).any()
    converged = bool(found.success or np.abs(found.jac).max() < 1e-5)
    return LawFit(law(found.x), converged, noted("parameter_at_bound") if at_bound else None)


def classes(data: Histogram, law: Hofmann) -> tuple[Floats, Floats]:
    """Observed and fitted risks by count, with one more class for every count above."""
    top = min(int(data.counts.max()), MOST_CLASSES)
    exposure, row = np.unique(data.exposure, return_inverse=True)
    fitted = law.table(exposure, top) @ sum_by(row, data.risks)
    rest = data.risks.sum() - fitted.sum()
    return sum_by(np.minimum(data.counts, top + 1), data.risks, top + 2), np.append(fitted, rest if rest > 1e-6 else 0)


def chi_square(observed: Floats, fitted: Floats, parameters: int) -> tuple[float, int, float]:
    """The statistic, its degrees of freedom and its p-value, with the tail merged to an expected count of 5."""
    enough = (np.cumsum(fitted[::-1])[::-1] >= LEAST_EXPECTED) & np.append(True, fitted[:-1] >= LEAST_EXPECTED)
    merged = np.maximum(np.cumsum(enough) - 1, 0)
    observed, fitted = sum_by(merged, observed), sum_by(merged, fitted)
    statistic, freedom = float(((observed - fitted) ** 2 / fitted).sum()), len(fitted) - 1 - parameters
    return statistic, max(freedom, 0), float(chdtrc(freedom, statistic)) if freedom > 0 else np.nan
