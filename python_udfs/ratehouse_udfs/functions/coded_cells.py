"""Cells that arrive as small integers, read against the list of what each integer stands for.

A piece is the part of a level that lies in one band. The smooth models see levels, and the plain ones bands.
The coverages of a book share its levels, but each has its own steps, and one of those may hold several levels.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ratehouse_udfs.arrays import Floats, Integers, Texts, sum_by
from ratehouse_udfs.functions.table_function import Block, Rows
from ratehouse_udfs.regression.design import Factor, same_levels
from ratehouse_udfs.smooth.steps import step_names
from ratehouse_udfs.smooth.terms import Axis
from ratehouse_udfs.tables import Side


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
        pieces, first = self._pieces[name], self._end_pieces(name)[0]
        bounds, coordinates = self.bounds(name), None
        if pieces["is_place"].any():
            coordinates = np.column_stack([pieces[each][first].astype(float) for each in ("latitude", "longitude")])
        ordered = int(np.count_nonzero(~np.isnan(bounds.lower) | ~np.isnan(bounds.upper)))
        codes, is_merged = (
            self._steps(name).astype(np.int32)[self._codes[name]],
            "is_merged" in pieces and pieces["is_merged"].all(),
        )
        return Axis(name, self.levels(name), codes, ordered, coordinates, keeps_steps=not is_merged)

    def levels(self, name: str) -> np.ndarray:
        pieces, (first, last), bounds = self._pieces[name], self._end_pieces(name), self.bounds(name)
        names, is_several = pieces["level"][first], pieces["position"][first] < pieces["position"][last]
        if not (np.isnan(bounds.lower) & np.isnan(bounds.upper)).all():
            names[is_several] = step_names(bounds.lower[is_several], bounds.upper[is_several], bounds.is_whole)
        return names

    def by_book_level(self, block: Block) -> Block:
        """Rows about this coverage's steps of a factor, as rows about the book's levels."""
        if (name := block["factor"]) not in self._pieces or not np.ndim(block["level"]):
            return block
        pieces, steps = self._pieces[name], self._steps(name)
        first = np.unique(pieces["position"], return_index=True)[1]
        if len(first) == steps.max() + 1:
            return block
        row = pc.index_in(self.levels(name)[steps[first]], pa.array(block["level"])).fill_null(-1).to_numpy()
        rows = {key: np.asarray(each)[row[row >= 0]] if np.ndim(each) else each for key, each in block.items()}
        return rows | {"level": pieces["level"][first][row >= 0]}

    def bounds(self, name: str) -> Bounds:
        pieces, (first, last) = self._pieces[name], self._end_pieces(name)
        lower, upper = pieces["lower_bound"][first].astype(float), pieces["upper_bound"][last].astype(float)
        return Bounds(lower, upper, bool(pieces["is_whole"].all()))

    def side(self, name: str) -> Side:
        bounds = self.bounds(name)
        return Side(name, self.levels(name), bounds.lower, bounds.upper)

    def grouped_side(self, name: str, groups: Integers) -> Side:
        return self.side(name).grouped(groups, self.bounds(name).is_whole)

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

    def _steps(self, name: str) -> Integers:
        """By piece, the level of this coverage's own that it lies in, counted from 0."""
        pieces = self._pieces[name]
        if "starts_step" not in pieces:
            return pieces["position"] - 1
        return np.cumsum(sum_by(pieces["position"] - 1, pieces["starts_step"]) > 0)[pieces["position"] - 1] - 1

    def _end_pieces(self, name: str) -> tuple[Integers, Integers]:
        """For each of those, a piece of its first level and one of its last."""
        order = np.argsort(self._pieces[name]["position"], kind="stable")
        _, first, count = np.unique(self._steps(name)[order], return_index=True, return_counts=True)
        return order[first], order[first + count - 1]


def _own_pieces(pieces: Rows, factor: str) -> Rows:
    members = pieces.members.filter(pc.equal(pieces.members.field("factor"), factor))
    return Rows(members, np.zeros(len(members), dtype=np.int64)).sorted_by("piece")
