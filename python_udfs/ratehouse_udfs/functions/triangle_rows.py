"""Triangle cells and choices, from rows to batches of arrays."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ratehouse_udfs.arrays import Integers
from ratehouse_udfs.functions.table_function import Rows
from ratehouse_udfs.reserving.triangles import Choices, Triangles, by_shape


@dataclass(frozen=True)
class Batch:
    groups: Integers
    triangles: Triangles
    rows: Rows
    """The choices of every triangle in the call. Each applies to a triangle, an origin, an age or a cell."""

    def given(self, name: str, otherwise: Any, by_origin: bool = False, by_age: bool = False) -> Any:
        """One column of the choices, shaped (triangle[, origin][, age - 1])."""
        values = self.rows[name]
        slot = np.minimum(np.searchsorted(self.groups, self.rows.group), len(self.groups) - 1)
        keep = (self.groups[slot] == self.rows.group) & np.asarray(self.rows.members.field(name).is_valid())
        slot, values = slot[keep], values[keep]
        axes = [(self.triangles.origins, "origin_month")] * by_origin + [(self.triangles.ages[:, :-1], "age")] * by_age
        result = np.full(
            (len(self.groups), *(axis.shape[1] for axis, _ in axes)),
            otherwise,
            dtype=object if isinstance(otherwise, str) else None,
        )
        matches = [axis[slot] == self.rows[column][keep][:, None] for axis, column in axes]
        found = np.all([np.ones(len(slot), bool), *(match.any(axis=1) for match in matches)], axis=0)
        if found.any():
            result[(slot[found], *(match[found].argmax(axis=1) for match in matches))] = values[found]
        return result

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


def batches(cells: Rows, choices: Rows) -> Iterator[Batch]:
    if len(cells):
        for groups, triangles in by_shape(cells.group, cells["origin_month"], cells["age"], cells["cumulative"]):
            yield Batch(groups, triangles, choices)
