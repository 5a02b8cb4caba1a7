"""How much detail is published: which tables, in how many rows."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import reduce

import numpy as np

from ratehouse_udfs.arrays import Floats, Integers
from ratehouse_udfs.smooth.bands import Banded
from ratehouse_udfs.smooth.terms import Term


@dataclass(frozen=True)
class Detail:
    order: int
    """The most factors in a table that nobody asked for."""
    price: float
    """The deviance that a row must be expected to save."""


DETAILS = {1: Detail(1, 0.5), 2: Detail(2, 0.5), 3: Detail(2, 0.1), 4: Detail(2, 0.015), 5: Detail(3, 0.015)}
USUAL_DETAIL = 4
# To have a table at all costs as much as this many rows, and so does a one-way table that is not flat.
TABLE_ROWS, EFFECT_ROWS = 30, 8


def published(
    tables: dict[Term, Floats], weights: dict[Term, Floats], price: float, held: Collection[Term] = ()
) -> dict[Term, Banded]:
    """The tables that are worth their rows, each in bands. Those that are `held` stay as they are.

    A one-way table is always there, and so is one that was asked for, though they may be flat.
    """
    margins = {term.names[0]: each for term, each in weights.items() if len(term.axes) == 1}
    whole, found = {}, {}
    for term, table in tables.items():
        own = weights[term]
        if term.is_directed and len(term.axes) > 1:
            # With the same weights on every line, an average keeps the order of the steps.
            own = reduce(np.multiply.outer, (margins[name] / margins[name].sum() for name in term.names)) * own.sum()
        whole[term] = Banded.of(term, table, own)
        if term in held:
            found[term] = whole[term]
        elif len(term.axes) == 1 or term.is_kept:
            whole[term] = whole[term] if whole[term].gain > EFFECT_ROWS * price else whole[term].flat()
            found[term] = whole[term].at_price(price)
        elif whole[term].gain > TABLE_ROWS * price:
            banded = whole[term].at_price(price)
            if banded.gain > (TABLE_ROWS + banded.term.size) * price:
                found[term] = banded
    return {term: whole[term].in_groups(_lined_up(term, found)) for term in found}


def _lined_up(term: Term, found: dict[Term, Banded]) -> list[Integers]:
    """An axis with a direction has the same bands in every table, or one table's step could undo another's."""
    groups = list(found[term].term.groups)
    for side, axis in enumerate(term.axes):
        if axis.direction:
            every = [
                each.term.groups[other.names.index(axis.name)]
                for other, each in found.items()
                if axis.name in other.names
            ]
            groups[side] = np.append(0, np.cumsum(np.diff(every).any(axis=0)))
    return groups
