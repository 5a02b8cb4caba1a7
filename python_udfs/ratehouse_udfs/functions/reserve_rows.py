"""What every reserving method gives: a row for each origin, a total, and its fitted parameters."""

from collections.abc import Iterator

import numpy as np

from ratehouse_udfs.arrays import Floats
from ratehouse_udfs.functions.table_function import Block, Result, only_where
from ratehouse_udfs.functions.triangle_rows import Batch
from ratehouse_udfs.notes import noted

NO_LINK_RATIO = noted("lone_diagonal")
NO_VARIANCE = noted("no_variance")
NO_RANGE = noted("no_range")
NO_ERROR = noted("no_error")


def reserve_rows(batch: Batch, method: str, reserves: Floats, by_origin: Block, total: Block) -> Iterator[Result]:
    """A triangle that lacks the reserve of one origin gets only its total, whose note says why."""
    origins = {
        "group": batch.groups[:, None],
        "method": method,
        "origin_month": batch.triangles.origins,
        "latest": batch.triangles.latest,
        "earned_share": batch.fit.earned_share,
        "reserve": reserves,
    } | by_origin
    # Chain Ladder's rows carry the latest amounts, so they stay even without a reserve.
    is_whole = np.isfinite(reserves).all(axis=1, keepdims=True) | (method == "chain_ladder")
    yield "reserves", origins if is_whole.all() else only_where(is_whole, origins)
    totals = {"group": batch.groups, "method": method, "latest": batch.triangles.latest.sum(axis=1)}
    yield "totals", _with_supported_range(totals | {"reserve": reserves.sum(axis=1)} | total)


def _with_supported_range(totals: Block) -> Block:
    """A range that takes a positive amount below 0 comes from a variance that the cells cannot support."""
    if "percentile_05" not in totals:
        return totals
    latest = totals["latest"]
    is_void = (latest > 0) & (latest + totals["percentile_05"] < 0)
    ends = {name: np.where(is_void, np.nan, each) for name, each in totals.items() if name.startswith("percentile")}
    return totals | ends | {"note": np.where(is_void, np.array(NO_RANGE, object), totals["note"])}


def parameter_rows(batch: Batch, method: str, **values: Floats) -> Iterator[Result]:
    for name, value in values.items():
        block = {"group": batch.groups, "method": method, "parameter": name, "value": value}
        yield "parameters", only_where(np.isfinite(value), block)
