"""Bonus hunger, by Lemaire's (1977) iteration."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from scipy.special import ndtr

from ratehouse_udfs.arrays import Floats
from ratehouse_udfs.bonus_malus.scale import Scale

MOST_ROUNDS = 60


def retentions(
    scale: Scale, frequency: float, premium: float, mu: float, sigma: float, discount_rate: float
) -> tuple[Floats, bool]:
    """By state, the loss under which a driver gains by paying a claim early in the year; and whether it settled.

    `premium` is at relativity 1. Losses are lognormal, and those kept are paid in mid-year.
    """
    discount, kept_below = 1 / (1 + discount_rate), np.zeros(len(scale.moves))
    one_more = np.column_stack([scale.moves[:, 1:], scale.moves[:, -1]])
    for _ in range(MOST_ROUNDS):
        standard = (np.log(np.maximum(kept_below, 1e-300)) - mu) / sigma
        reported = scale.claim_probabilities(frequency * ndtr(-standard))
        own_losses = np.sqrt(discount) * frequency * np.exp(mu + sigma**2 / 2) * ndtr(standard - sigma)
        system = sparse.eye_array(len(kept_below)) - discount * scale.matrix(reported)
        future = splu(system.tocsc()).solve(premium * scale.relativities[scale.level] + own_losses)
        previous, kept_below = (
            kept_below,
            np.maximum(discount * (reported * (future[one_more] - future[scale.moves])).sum(axis=1), 0),
        )
        if np.abs(kept_below - previous).max() <= 1e-8 * premium:
            return kept_below, True
    return kept_below, False
