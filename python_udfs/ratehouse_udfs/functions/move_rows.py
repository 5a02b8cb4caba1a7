"""What a fit moved, against the rates that it started from."""

from collections.abc import Iterator

import numpy as np

from ratehouse_udfs.arrays import divide, first_reason, sum_by
from ratehouse_udfs.functions.smooth_models import SmoothModel
from ratehouse_udfs.functions.table_function import Result, only_where, typed
from ratehouse_udfs.functions.table_rows import SIDE_COLUMNS, side_columns
from ratehouse_udfs.tables import changes_in

MOVE_TABLES = {"moves": SIDE_COLUMNS | typed(double="exposure prior_relativity relativity z", string="status")}
LEAST_MOVE = 0.005


def move_rows(model: SmoothModel) -> Iterator[Result]:
    if not (start := model.start):
        return
    book, cells = model.book, np.arange(len(model.book))
    yield "moves", {"prior_relativity": np.exp(start.log_base), "exposure": book.exposure.sum(), "status": "base"}
    for term, table in ((term, table) for term, table in model.tables.items() if not term.axes[0].is_control):
        # Rates without any table are flat, and a pair that they lack is all ones.
        is_known = start.knows(term) | (not start.rates.tables)
        before = start.on(term, start.tables)
        change, errors = table - before, model.result.errors[term]
        columns = {
            "prior_relativity": np.where(is_known, np.exp(before), np.nan),
            "relativity": np.exp(table),
            "z": divide(change, np.where(errors > 1e-9, errors, 0)),
            "status": first_reason((~is_known, "new"), (np.abs(change) >= LEAST_MOVE, "moved"), (True, "kept")),
        }
        exposure, groups = sum_by(term.entries(cells), book.exposure, term.size), term.groups
        if len(term.axes) == 1:
            groups = (book.side(term.names[0]).groups(changes_in(table, before)),)
            first = np.unique(groups[0], return_index=True)[1]
            columns, exposure = {name: each[first] for name, each in columns.items()}, sum_by(groups[0], exposure)
        sides = list(map(book.grouped_side, term.names, groups))
        shaped = {
            name: each.reshape(list(map(len, sides))) for name, each in (columns | {"exposure": exposure}).items()
        }
        yield "moves", side_columns(sides) | shaped

    kept = {frozenset(term.names) for term in start.tables}
    for given in start.rates.tables:
        is_dropped = np.full(given.relativities.shape, frozenset(given.factors) not in kept)
        if len(given.sides) == 1 and not is_dropped.all():
            (side,) = given.sides
            is_dropped = ~np.isin(np.arange(len(side)), side.rows_of(start.sides[side.factor]))
            is_dropped[: side.steps] = False
        block = side_columns(given.sides) | {"prior_relativity": given.relativities, "status": "dropped"}
        yield "moves", only_where(is_dropped, block)
