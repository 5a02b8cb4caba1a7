"""Premium principles, for the book's whole annual loss S."""

import numpy as np

from ratehouse_udfs.premiums.annual_loss import AnnualLoss

# The weight of the mean, against the probable maximum, in the maximal loss principle.
MEAN_WEIGHT = 0.9


def safety_loadings(
    whole: AnnualLoss, capped: AnnualLoss, safety: float, aversion: float, deviations: float, probable_maximum: float
) -> dict[str, float]:
    """Premium / E S − 1 by principle, or NaN. Exponential moments are taken on capped cost alone."""
    mean, variance = whole.mean, whole.variance
    cumulant, slope = capped.cumulant(aversion)
    room = 1 - aversion**2 * variance
    added = {
        "net": 0,
        "expected_value": safety * mean,
        "variance": aversion * variance,
        "standard_deviation": deviations * np.sqrt(variance),
        "exponential": cumulant / aversion - capped.mean if aversion else 0,
        # For the utility x − a x² / 2.
        "zero_utility": aversion * variance / (1 + np.sqrt(room)) if room >= 0 else np.nan,
        # For the valuation x², alone and then halfway to zero utility.
        "mean_value": np.sqrt(mean**2 + variance) - mean,
        "swiss": variance / mean,
        "esscher": slope - capped.mean,
        "maximal_loss": (1 - MEAN_WEIGHT) * (probable_maximum - mean),
    }
    return {principle: float(amount / mean) for principle, amount in added.items()}
