"""Classes of similar risks, for Jewell's model. A group is a coverage."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ratehouse_udfs.arrays import Flags, Floats, sum_by
from ratehouse_udfs.choice.plain_models import MOST_PLAIN_LEVELS
from ratehouse_udfs.credibility import classes
from ratehouse_udfs.functions.coded_cells import CodedCells
from ratehouse_udfs.functions.table_function import Block, Rows, table_function
from ratehouse_udfs.options import Options
from ratehouse_udfs.regression.design import Factor, same_levels

# Combinations times levels.
CLASS_WORK = 10_000_000


@table_function(bigint="cell_id", string="class rule")
def coded_risk_classes(cells: Rows, pieces: Rows, options: Options) -> Iterator[Block]:
    """Takes the factors in order, and passes over any that would make too many combinations."""
    if not len(cells):
        return
    book = CodedCells(cells, pieces, options["tariff_factors"])
    factors: list[Factor] = []
    for factor in map(book.banded, options["factors"]):
        levels = sum(len(each.levels) for each in [*factors, factor])
        if levels <= MOST_PLAIN_LEVELS and levels * same_levels([*factors, factor], len(book)).max() < CLASS_WORK:
            factors.append(factor)
    group = same_levels(factors, len(book)) if len(factors) < len(options["factors"]) else book.band_cell
    first = np.unique(group, return_index=True)[1]
    ids, own = np.unique(book.cell_ids, return_index=True)
    merged = [replace(each, codes=each.codes[first]) for each in factors]
    for rule, name, members in named_classes(merged, sum_by(group, book.exposure), options):
        yield {"cell_id": ids[members[group[own]]], "class": name, "rule": rule}


def named_classes(factors: list[Factor], weights: Floats, options: Options) -> list[tuple[str, str, Flags]]:
    if not factors or not weights.any():
        return [("any risk", "class 1", np.ones(len(weights), dtype=bool))]
    labels = classes.ward(classes.correspondence_axes(factors, weights), weights, options["class_count"])
    leaves = classes.rules(factors, labels, weights, 3 * options["class_count"])
    numbers = sorted({label for _, label, _ in leaves})
    return [(rule, f"class {numbers.index(label) + 1}", members) for rule, label, members in leaves]
