"""Cells that arrive as small integers, read against the list of what each integer stands for.

A piece is the part of a level that lies in one band. The smooth models see levels, and the plain ones bands.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyarrow.compute as pc

from ratehouse_udfs.arrays import Floats, Integers, Texts, sum_by
from ratehouse_udfs.functions.table_function import Rows
from ratehouse_udfs.regression.design import Factor, same_levels
from ratehouse_udfs.smooth.terms import Axis


@dataclass(frozen=True)
class Bounds:
    """Of a factor's levels. NaN is an open end, or a level that is no step."""

    lower: Floats
    upper: Floats
    is_whole: bool


class CodedCells:
    def __init__(self, cells: Rows, pieces: Rows, factors: list[str]) -> None:
        order = np.argsort(cells["fit_cell_id"])
        self.ids: Integers = cells["fit_cell_id"][order]
        self.cell_ids: Integers = cells["cell_id"][order]
        self.exposure: Floats = cells["exposure"][order]
        self._codes = {
            name: cells.members.field(f"piece_{number}").to_numpy()[order] for number, name in enumerate(factors, 1)
        }
        self._pieces = {name: _own_pieces(pieces, name) for name in factors}

    def __len__(self) -> int:
        return len(self.ids)

    def positions(self, rows: Rows) -> Integers:
        return np.searchsorted(self.ids, rows["fit_cell_id"])

    def axis(self, name: str) -> Axis:
        pieces, first = self._pieces[name], self._first_pieces(name)
        bounds, coordinates = self.bounds(name), None
        if pieces["is_place"].any():
            coordinates = np.column_stack([pieces[each][first].astype(float) for each in ("latitude", "longitude")])
        ordered = int(np.count_nonzero(~np.isnan(bounds.lower) | ~np.isnan(bounds.upper)))
        codes = (pieces["position"] - 1).astype(np.int32)[self._codes[name]]
        return Axis(name, pieces["level"][first], codes, ordered, coordinates)

    def bounds(self, name: str) -> Bounds:
        pieces, first = self._pieces[name], self._first_pieces(name)
        lower, upper = (pieces[each][first].astype(float) for each in ("lower_bound", "upper_bound"))
        return Bounds(lower, upper, bool(pieces["is_whole"].all()))

    def banded(self, name: str) -> Factor:
        """With only the bands that these cells have."""
        pieces, codes = self._pieces[name], self._codes[name]
        is_met = np.bincount(codes, minlength=len(pieces)) > 0
        factor = Factor.of(name, pieces["band"][is_met], pieces["band_start"][is_met].astype(float))
        return replace(factor, codes=factor.codes[np.cumsum(is_met) - 1][codes])

    def band_count(self, name: str) -> int:
        return len(set(self._pieces[name]["band"][np.unique(self._codes[name])]))

    def levels_are_bands(self, name: str) -> bool:
        pieces = self._pieces[name]
        return bool((pieces["level"] == pieces["band"])[np.unique(self._codes[name])].all())

    @cached_property
    def band_cell(self) -> Integers:
        """Numbers the cells, alike where all their bands are."""
        return same_levels(map(self.banded, self._codes), len(self))

    def on_band_cells(self, name: str) -> Factor:
        factor = self.banded(name)
        return replace(factor, codes=factor.codes[np.unique(self.band_cell, return_index=True)[1]])

    def main_bands(self, name: str) -> tuple[Texts, Integers]:
        """The levels that these cells have, and for each the band that holds most of its exposure."""
        axis, factor = self.axis(name), self.banded(name)
        pairs, pair = np.unique(axis.codes.astype(np.int64) * len(factor.levels) + factor.codes, return_inverse=True)
        levels, bands = np.divmod(
            pairs[np.argsort(-np.round(sum_by(pair, self.exposure), 6), kind="stable")], len(factor.levels)
        )
        met, first = np.unique(levels, return_index=True)
        return axis.levels[met], bands[first]

    def _first_pieces(self, name: str) -> Integers:
        return np.unique(self._pieces[name]["position"], return_index=True)[1]


def _own_pieces(pieces: Rows, factor: str) -> Rows:
    members = pieces.members.filter(pc.equal(pieces.members.field("factor"), factor))
    return Rows(members, np.zeros(len(members), dtype=np.int64)).sorted_by("piece")
