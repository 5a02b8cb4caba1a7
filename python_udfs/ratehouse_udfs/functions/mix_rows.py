"""The mix of kinds of claim, as it enters the rows of a severity model."""

from collections.abc import Iterable, Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ratehouse_udfs.arrays import NORMAL_975
from ratehouse_udfs.functions.coded_cells import CodedCells
from ratehouse_udfs.functions.table_function import Block, Result, Rows
from ratehouse_udfs.notes import Note, codes_of, noted
from ratehouse_udfs.smooth.claim_mix import LEAST_LEFT, ClaimMix
from ratehouse_udfs.smooth.claim_parts import Claims

FLOORED = noted("floored_costs", share=LEAST_LEFT)
UNSETTLED = noted("unconverged_mix")


def claims_of(sums: Rows, book: CodedCells) -> Claims:
    """A caller that sends only positive costs has them all taken as counted, and none as large."""
    defaults = {"is_counted": True, "large_claims": 0.0, "excess_cost": 0.0}
    given = {name: sums[name] if name in sums else np.full(len(sums), each) for name, each in defaults.items()}
    return Claims(
        book.positions(sums),
        sums["year"],
        sums["fold"],
        given["is_counted"],
        sums["claims"].astype(float),
        sums["total"].astype(float),
        given["large_claims"].astype(float),
        given["excess_cost"].astype(float),
    )


def mix_notes(mix: ClaimMix) -> list[Note]:
    return [FLOORED] * mix.is_floored + [UNSETTLED] * (not all(part.converged for part in mix.parts.values()))


def part_rows(mix: ClaimMix, book: CodedCells, model: str) -> Iterator[Result]:
    """For `model_coefficients`. A part that no factor moves has no rows."""
    for name, part in mix.parts.items():
        row = {"model": model, "part": name}
        if part.tables:
            yield "coefficients", row | {"factor": "intercept", "level": "intercept", "coefficient": part.log_level}
        for factor, table in part.tables.items():
            yield "coefficients", row | {"factor": factor, "level": book.levels(factor), "coefficient": table}


def with_mix(results: Iterable[Result], mix: ClaimMix, book: CodedCells, anchors: dict[str, int]) -> Iterator[Result]:
    """`anchors` has the level that a factor is stated against, where that is not the one noted as its base."""
    for table, block in results:
        if table == "levels" and block["factor"] in mix.whole:
            block = _mixed_levels(block, mix, book, anchors)
        yield table, block


def _mixed_levels(block: Block, mix: ClaimMix, book: CodedCells, anchors: dict[str, int]) -> Block:
    name = block["factor"]
    level = pc.index_in(block["level"], pa.array(book.levels(name))).to_numpy()
    base = anchors.get(name, level[np.argmax(codes_of(block["note"]) == "base")])
    whole, large = (np.exp(each[name][level] - each[name][base]) for each in (mix.whole, mix.large))
    relativity = block["relativity"] * whole
    own = np.nan_to_num(np.log(block["relativity"] / block["lower_bound"]))
    added = NORMAL_975 * np.hypot(mix.errors[name][level], mix.errors[name][base])
    spread = np.where(level == base, np.nan, np.hypot(own, added))
    return block | {
        "relativity": relativity,
        "fitted_relativity": block["fitted_relativity"] * whole,
        "lower_bound": relativity * np.exp(-spread),
        "upper_bound": relativity * np.exp(spread),
        "excess_relativity": large,
    }
