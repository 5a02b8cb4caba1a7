"""The French clause (Code des assurances, annex to article A121-1), in hundredths and in integers.

A state is three rows: the coefficient, the clean years in a row (up to 2), and the years spent at 0.50 (up to 3).
"""

from functools import cache

import numpy as np

from ratehouse_udfs.arrays import Flags, Integers
from ratehouse_udfs.bonus_malus.scale import Scale

LOWEST, ENTRY, HIGHEST = 50, 100, 350
# From 0.50, the free claim and nine more reach the top; with shared fault alone it takes twice as many.
CLAIMS_TO_THE_TOP = 11


def entry_state(count: int) -> Integers:
    return np.repeat([[ENTRY], [0], [0]], count, axis=1)


def next_state(
    state: Integers, full_fault: Integers | int, shared_fault: Integers | int = 0, is_intensive: Flags | bool = False
) -> Integers:
    coefficient, clean_years, years_lowest = state
    is_clean = np.asarray(full_fault + shared_fault == 0)
    is_free = (years_lowest >= 3) & ~is_clean
    full_fault, shared_fault = full_fault - (is_free & (full_fault > 0)), shared_fault - (is_free & (full_fault == 0))

    raised = coefficient
    for claims, per_mille in (
        (full_fault, np.where(is_intensive, 200, 250)),
        (shared_fault, np.where(is_intensive, 100, 125)),
    ):
        for claim in range(min(int(np.max(claims, initial=0)), 3 * CLAIMS_TO_THE_TOP)):
            raised = np.where(claims > claim, np.minimum(raised * (1000 + per_mille) // 1000, HIGHEST), raised)

    clean_years = np.where(is_clean, np.minimum(clean_years + 1, 2), 0)
    lowered = np.maximum(coefficient * np.where(is_intensive, 93, 95) // 100, LOWEST)
    lowered = np.where(clean_years == 2, np.minimum(lowered, ENTRY), lowered)
    years_lowest = np.where(is_clean & (coefficient == LOWEST), np.minimum(years_lowest + 1, 3), 0)
    return np.stack([np.where(is_clean, lowered, raised), clean_years, years_lowest])


@cache
def french_scale() -> Scale:
    """The chain of the states that ordinary use and full-fault claims can reach."""

    def codes(state: Integers) -> Integers:
        # At 1 or under, the count of clean years changes nothing.
        return state[0] * 100 + np.where(state[0] > ENTRY, state[1], 0) * 10 + state[2]

    def successors(known: Integers) -> Integers:
        state = np.stack([known // 100, known // 10 % 10, known % 10])
        return np.column_stack([codes(next_state(state, claims)) for claims in range(CLAIMS_TO_THE_TOP + 1)])

    known = codes(entry_state(1))
    while len(grown := np.union1d(known, successors(known))) > len(known):
        known = grown
    entry = int(np.searchsorted(known, ENTRY * 100))
    return Scale(
        np.arange(LOWEST, HIGHEST + 1) / 100, known // 100 - LOWEST, np.searchsorted(known, successors(known)), entry
    )
