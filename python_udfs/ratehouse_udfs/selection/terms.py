"""A term of the selected tariff, on rows that are fine enough for every edit of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from ratehouse_udfs.arrays import Floats, Integers, divide, sum_by
from ratehouse_udfs.selection.scales import Scale
from ratehouse_udfs.tables import Rates, Side, changes_in, filled


@dataclass(eq=False)
class SelectedTerm:
    sides: tuple[Side, ...]
    exposure: Floats
    technical: Floats
    relativities: Floats
    in_force: Floats
    """NaN for a level that the tariff in force does not know."""
    base_row: int = 0
    """Of a one-way term. Both tariffs are stated against it."""
    technical_level: float = 1
    in_force_level: float = 1
    """What stating them so has moved into each base rate."""
    changes: dict[int, Floats] = field(default_factory=dict)
    """By the row of each edit that moved it, in order: what it multiplied the relativities by."""

    @property
    def factors(self) -> tuple[str, ...]:
        return tuple(side.factor for side in self.sides)

    def move(self, row: int, relativities: Floats) -> None:
        is_moved = np.abs(relativities / self.relativities - 1) > 1e-13
        if is_moved.any():
            self.changes[row] = np.where(is_moved, relativities / self.relativities, 1)
            self.relativities = np.where(is_moved, relativities, self.relativities)


def one_way(scale: Scale, technical: Rates, in_force: Rates) -> SelectedTerm:
    sides, exposure = (scale.side,), scale.exposure
    product, first = np.nan_to_num(technical.on(sides), nan=1), technical.of([scale.side.factor])[0].on(sides)
    # Frequency and severity nearly always have one base level. Otherwise it is the frequency's.
    is_base = next((each for each in (np.abs(product - 1) < 1e-9, np.abs(first - 1) < 1e-9) if each.any()), None)
    base = int(np.argmax((1 + np.round(exposure, 6)) * (True if is_base is None else is_base)))
    level = 1.0 if is_base is None or abs(product[base] - 1) < 1e-9 else float(product[base])
    own, old = product / level, in_force.on(sides)
    old_level = old[base] / own[base]
    if np.isnan(old_level):
        old_level = np.average(filled(old / own, exposure), weights=exposure + 1e-9)
    return SelectedTerm(sides, exposure, own, own, old / old_level, base, level, float(old_level))


def joint(scales: Sequence[Scale], cuts: Sequence[Floats], technical: Rates, in_force: Rates) -> SelectedTerm:
    """Of several factors. `cuts` are those that each side needs, beside the technical ones."""
    tables = technical.of([scale.side.factor for scale in scales])
    sides, margins = [], []
    for scale, own in zip(scales, cuts, strict=True):
        known = [table.side(scale.side.factor) for table in tables]
        needed = np.concatenate([own, *(each.cuts for each in known)])
        groups = scale.side.groups(np.isin(scale.side.lower[1:], needed))
        sides.append(scale.side.grouped(groups, scale.is_whole, known))
        margins.append(sum_by(groups, scale.exposure))
    # An entry that is split shares its exposure as the book's is shared along each factor.
    whole = tables[0].on(sides, tables[0].exposure) if tables else margins[0].sum()
    within = [
        tables[0].side(side.factor).rows_of(side) + 1 if tables else np.zeros(len(side), dtype=int) for side in sides
    ]
    shares = [divide(margin, sum_by(row, margin)[row], 0) for margin, row in zip(margins, within, strict=True)]
    own = technical.on(sides)
    return SelectedTerm(
        tuple(sides), np.nan_to_num(whole) * reduce(np.multiply.outer, shares), own, own, in_force.on(sides)
    )


def compact(term: SelectedTerm, scale: Scale, technical: Rates) -> SelectedTerm:
    """A one-way term, with neighbouring steps joined where nothing tells them apart."""
    (side,), known = term.sides, [table.sides[0] for table in technical.of(term.factors)]
    groups: Integers = side.groups(changes_in(*(each.rows_of(side) for each in known), *term.changes.values()))
    first = np.unique(groups, return_index=True)[1]
    return SelectedTerm(
        (side.grouped(groups, scale.is_whole, known),),
        sum_by(groups, term.exposure),
        term.technical[first],
        term.relativities[first],
        term.in_force[first],
        int(groups[term.base_row]),
        changes={row: each[first] for row, each in term.changes.items()},
    )
