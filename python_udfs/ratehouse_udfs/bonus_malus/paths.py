"""Real claim histories, run through a scale. Rows are sorted by holder, then year."""

from collections.abc import Callable

import numpy as np

from ratehouse_udfs.arrays import Flags, Integers
from ratehouse_udfs.bonus_malus import france
from ratehouse_udfs.bonus_malus.scale import Scale


def scale_path(scale: Scale, is_first: Flags, claims: Integers) -> tuple[Integers, Integers]:
    """The level, from 0, during each year and after it."""
    column = np.minimum(claims, scale.moves.shape[1] - 1)
    before, after = _walk(
        np.full((1, len(claims)), scale.entry), is_first, lambda state, rows: scale.moves[state, column[rows]]
    )
    return scale.level[before], scale.level[after]


def french_path(is_first: Flags, claims: Integers, shared: Integers, is_intensive: Flags) -> tuple[Integers, Integers]:
    before, after = _walk(
        france.entry_state(len(claims)),
        is_first,
        lambda state, rows: france.next_state(state, claims[rows] - shared[rows], shared[rows], is_intensive[rows]),
    )
    return before - france.LOWEST, after - france.LOWEST


def _walk(
    before: Integers, is_first: Flags, step: Callable[[Integers, Integers], Integers]
) -> tuple[Integers, Integers]:
    """Every holder's first year at once, then every second year, and so on."""
    after, rows = before.copy(), np.flatnonzero(is_first)
    continues = np.append(~is_first[1:], False)
    while len(rows):
        after[:, rows] = step(before[:, rows], rows)
        rows = rows[continues[rows]] + 1
        before[:, rows] = after[:, rows - 1]
    return before[0], after[0]
