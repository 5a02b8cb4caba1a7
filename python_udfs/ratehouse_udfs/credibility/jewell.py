"""Jewell's (1975) hierarchy of contracts in classes, with the three estimators of actuar's `cm`."""

from dataclasses import dataclass

import numpy as np

from ratehouse_udfs.arrays import Floats, Integers, divide, sum_by
from ratehouse_udfs.credibility.buhlmann_straub import Experience, between_variance, credibility

MOST_ITERATIONS = 2000


@dataclass(frozen=True)
class Hierarchy:
    collective: float
    within_variance: float
    between_contracts: float
    between_classes: float
    class_means: Floats
    class_z: Floats
    converged: bool = True

    @property
    def class_premiums(self) -> Floats:
        return self.class_z * self.class_means + (1 - self.class_z) * self.collective


def jewell(experience: Experience, classes: Integers, estimator: str, within: float) -> Hierarchy:
    """`classes` numbers each contract's class from 0, without gaps."""
    means, weights = experience.means, experience.weights
    class_weights, sizes = sum_by(classes, weights), np.bincount(classes)
    class_means = sum_by(classes, experience.totals) / class_weights
    spread = (sum_by(classes, weights * (means - class_means[classes]) ** 2) - (sizes - 1) * within)[sizes > 1]
    scale = (class_weights - sum_by(classes, weights**2) / class_weights)[sizes > 1]
    if estimator == "buhlmann_gisler":
        contracts = float(divide(np.maximum(spread / scale, 0).sum(), len(spread), 0))
    else:
        contracts = max(0.0, float(divide(spread.sum(), scale.sum(), 0)))

    def given(contracts: float, between_classes: float | None, converged: bool = True) -> Hierarchy:
        # When contracts do not differ, classes are weighed as in Bühlmann-Straub.
        z, noise = (credibility(weights, within, contracts), contracts) if contracts > 0 else (weights, within)
        volumes = sum_by(classes, z)
        centres = sum_by(classes, z * means) / volumes
        variance = between_variance(centres, volumes, noise) if between_classes is None else between_classes
        class_z = credibility(volumes, noise, variance)
        collective = np.average(centres, weights=class_z if class_z.any() else volumes)
        return Hierarchy(float(collective), within, contracts, variance, centres, class_z, converged)

    fit = given(contracts, None)
    if estimator != "iterative":
        return fit
    for _ in range(MOST_ITERATIONS):
        z = credibility(weights, within, fit.between_contracts)
        contracts = float(divide(z @ (means - fit.class_means[classes]) ** 2, len(means) - len(sizes), 0))
        between = float(divide(fit.class_z @ (fit.class_means - fit.collective) ** 2, len(sizes) - 1, 0))
        settled = np.allclose(
            [contracts, between], [fit.between_contracts, fit.between_classes], 1e-10, 1e-16 * fit.collective**2
        )
        fit = given(contracts, between, bool(settled))
        if settled:
            break
    return fit
