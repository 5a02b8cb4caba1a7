"""The optimal bonus-malus of a count law (Thyrion, 1960). Tables are (claims, years)."""

from dataclasses import dataclass

import numpy as np

from ratehouse_udfs.arrays import Floats, divide
from ratehouse_udfs.count_laws.hofmann import Hofmann


@dataclass(frozen=True)
class Table:
    probabilities: Floats
    coefficients: Floats
    variation: Floats
    """The posterior coefficient of variation of the risk."""
    probabilities_above: Floats
    coefficients_above: Floats
    """After more than that many claims. NaN where that is too unlikely to compute."""


def bonus_malus_table(law: Hofmann, years: Floats, most_claims: int) -> Table:
    claims, times = np.broadcast_arrays(np.arange(most_claims + 3)[:, None], years)
    logs = law.log_probabilities(claims.ravel(), times.ravel()).reshape(claims.shape)
    coefficients = claims[1:] * np.exp(np.diff(logs, axis=0)) / (years * law.p)
    variation = np.sqrt(np.maximum(np.round(coefficients[1:] / coefficients[:-1] - 1, 12), 0))

    # Summed upward where the tail is thin, since one minus a sum near 1 keeps no digits.
    far = law.table(years, most_claims + 80)
    tail, counts = np.cumsum(far[::-1], axis=0)[::-1], np.arange(len(far))[:, None]
    is_whole = np.abs(tail[0] - 1) < 1e-12
    above = np.where(is_whole, tail[1:], 1 - np.cumsum(far, axis=0)[:-1])[: most_claims + 1]
    claims_above = np.where(
        is_whole,
        np.cumsum((counts * far)[::-1], axis=0)[::-1],
        years * law.p - np.cumsum(counts * far, axis=0) + counts * far,
    )
    above_coefficients = divide(claims_above[2 : most_claims + 3], years * law.p * above)
    return Table(np.exp(logs[:-2]), coefficients[:-1], variation, above, above_coefficients)
