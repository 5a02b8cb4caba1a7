"""The tariff in force, recovered from the premiums that were charged. A group is a coverage."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ratehouse_udfs.arrays import divide, sum_by
from ratehouse_udfs.functions.coded_cells import CodedCells
from ratehouse_udfs.functions.smooth_models import plan_of
from ratehouse_udfs.functions.table_function import Result, Rows, fit_function, typed
from ratehouse_udfs.functions.table_rows import SIDE_COLUMNS, side_columns
from ratehouse_udfs.options import Options
from ratehouse_udfs.smooth.observations import Premiums
from ratehouse_udfs.smooth.tariff import fit_tariff
from ratehouse_udfs.tables import changes_in

PREMIUM_TABLES = {
    "rates": SIDE_COLUMNS | typed(double="exposure relativity"),
    "fit": typed(double="unexplained_share mean_miss", boolean="converged"),
}


@fit_function(PREMIUM_TABLES)
def fit_premiums(
    cells: Rows, premiums: Rows, pieces: Rows, rules: Rows, overrides: Rows, options: Options
) -> Iterator[Result]:
    """A row of `premiums` has vehicles of one cell that pay about the same."""
    if not len(premiums):
        return
    book, rows = (
        CodedCells(cells, pieces, options["tariff_factors"]),
        premiums.sorted_by("fit_cell_id", "fold", "bucket"),
    )
    data = Premiums(book.positions(rows), rows["fold"], rows["vehicles"], rows["premium"])
    plan = plan_of(book, rules, overrides, options)
    tariff = fit_tariff(replace(plan, axes=[replace(axis, direction=0) for axis in plan.axes]), data)[0]

    yield "rates", {"relativity": np.exp(tariff.log_base), "exposure": data.volume.sum()}
    for term, table in ((term, table) for term, table in tariff.tables.items() if not term.axes[0].is_control):
        vehicles, groups = sum_by(term.entries(data.cell), data.volume, term.size), term.groups
        if len(term.axes) == 1:
            groups = (book.side(term.names[0]).groups(changes_in(table)),)
            table, vehicles = table[np.unique(groups[0], return_index=True)[1]], sum_by(groups[0], vehicles)
        sides = list(map(book.grouped_side, term.names, groups))
        shape = list(map(len, sides))
        yield (
            "rates",
            side_columns(sides) | {"relativity": np.exp(table).reshape(shape), "exposure": vehicles.reshape(shape)},
        )

    paid, fitted = np.log(data.outcome / data.volume), tariff.log_rates(data.cell)
    left, whole = (data.volume @ (each - np.average(each, weights=data.volume)) ** 2 for each in (paid - fitted, paid))
    miss = np.abs(data.outcome - data.volume * np.exp(fitted)).sum() / data.outcome.sum()
    share = divide(left, whole, 0) if whole > 1e-12 else 0
    yield "fit", {"unexplained_share": share, "mean_miss": miss, "converged": tariff.converged}
