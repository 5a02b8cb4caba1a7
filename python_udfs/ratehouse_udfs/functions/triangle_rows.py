"""Triangle cells and choices, from rows to batches of arrays."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ratehouse_udfs.arrays import Array, Flags, Integers
from ratehouse_udfs.functions.table_function import Rows
from ratehouse_udfs.reserving.chain_ladder import ChainLadder, chain_ladder
from ratehouse_udfs.reserving.mack import Mack, mack
from ratehouse_udfs.reserving.triangles import Choices, Triangles, by_shape


@dataclass(frozen=True)
class Batch:
    groups: Integers
    triangles: Triangles
    inputs: list[Rows]
    """What is known of every triangle in the call, besides its cells."""
    measure: str = ""
    family: Mapping[str, list[Rows]] = field(default_factory=dict)
    """By measure, the cells and the inputs of the triangles that share a name with these."""
    siblings: dict[str, ChainLadder] = field(default_factory=dict)

    @cached_property
    def fit(self) -> ChainLadder:
        return chain_ladder(self.triangles, self.choices)

    @cached_property
    def errors(self) -> Mack:
        return mack(self.fit)

    def sibling(self, measure: str) -> ChainLadder:
        """Chain Ladder on another measure of the same claims. It is NaN where there is none with the same diagonal."""
        if measure == self.measure:
            return self.fit
        if measure not in self.siblings:
            values, inputs = np.full(self.triangles.cumulative.shape, np.nan), []
            if self.measure and measure in self.family:
                cells, *inputs = self.family[measure]
                rows, place, is_placed = self._placed(cells, [self.triangles.origins, self.triangles.ages])
                values[place] = cells["cumulative"][rows[is_placed]]
                other = replace(self.triangles, cumulative=values)
                differs = ((other.latest_age != self.triangles.latest_age) | np.isnan(other.latest)).any(axis=1)
                values[differs | np.isin(self.groups, cells.group[rows[~is_placed]])] = np.nan
            self.siblings[measure] = Batch(self.groups, replace(self.triangles, cumulative=values), inputs).fit
        return self.siblings[measure]

    def given(self, name: str, otherwise: float | str, by_origin: bool = False, by_age: bool = False) -> Array:
        """One column of the inputs, shaped (triangle[, origin][, age - 1])."""
        axes = [self.triangles.origins if by_origin else None, self.triangles.ages[:, :-1] if by_age else None]
        shape = (len(self.groups), *(axis.shape[1] for axis in axes if axis is not None))
        result = np.full(shape, otherwise, dtype=object if isinstance(otherwise, str) else None)
        for source in self.inputs:
            if source.members.type.get_field_index(name) >= 0 and source.members.field(name).null_count < len(source):
                rows, place, is_placed = self._placed(source, axes, np.asarray(source.members.field(name).is_valid()))
                result[place] = source[name][rows[is_placed]]
        return result

    def _placed(
        self, source: Rows, axes: list[Array | None], keep: Flags | bool = True
    ) -> tuple[Integers, tuple[Integers, ...], Flags]:
        """The rows of these triangles, the places of those that match an origin and an age, and which those are."""
        slot = np.minimum(np.searchsorted(self.groups, source.group), len(self.groups) - 1)
        rows = np.flatnonzero((self.groups[slot] == source.group) & keep)
        named = zip(axes, ("origin_month", "age"), strict=True)
        matches = [axis[slot[rows]] == source[column][rows][:, None] for axis, column in named if axis is not None]
        found = np.all([np.ones(len(rows), bool), *(match.any(axis=1) for match in matches)], axis=0)
        positions = [match[found].argmax(axis=1) if found.any() else rows[:0] for match in matches]
        return rows, (slot[rows[found]], *positions), found

    @property
    def choices(self) -> Choices:
        return Choices(
            is_simple_average=self.given("average", "volume") == "simple",
            last_periods=self.given("last_periods", np.nan),
            tail_curve=self.given("tail_curve", "none"),
            tail_factor=self.given("tail_factor", np.nan),
            is_excluded=self.given("is_excluded", False, by_origin=True, by_age=True),
            selected_factors=self.given("factor", np.nan, by_age=True),
            earned_share=self.given("earned_share", 1.0, by_origin=True),
        )


def batches(cells: Rows, *inputs: Rows) -> Iterator[Batch]:
    """A group is one triangle."""
    if len(cells):
        for groups, triangles in by_shape(cells.group, cells["origin_month"], cells["age"], cells["cumulative"]):
            yield Batch(groups, triangles, list(inputs))


def family_batches(cells: Rows, *inputs: Rows) -> Iterator[Batch]:
    """A group is the measures of one name. The first input has a row for each."""
    measures = inputs[0].coded("measure")[0].tolist()
    family = {measure: [each.where("measure", measure) for each in (cells, *inputs)] for measure in measures}
    for measure, own in family.items():
        for batch in batches(*own):
            yield Batch(batch.groups, batch.triangles, batch.inputs, measure, family)
