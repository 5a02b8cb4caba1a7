"""Reserving: one fit of each family of triangles gives every table."""

from collections.abc import Iterator

from ratehouse_udfs.functions import triangle_tables
from ratehouse_udfs.functions.reserve_methods import METHODS, PERCENTILES
from ratehouse_udfs.functions.table_function import Result, Rows, fit_function, typed
from ratehouse_udfs.functions.triangle_rows import family_batches
from ratehouse_udfs.options import Options

FACTORS = {
    "bigint": "age link_ratios",
    "double": "factor to_ultimate average_factor sigma standard_error r_squared",
    "boolean": "is_tail",
    "string": "note",
}
COMPLETED = {"bigint": "origin_month age", "double": "cumulative incremental", "boolean": "is_projected"}
CHECKS = {"string": "test verdict", "double": "statistic lower_bound upper_bound", "boolean": "passed"}
BACKTESTS = {"bigint": "hidden_diagonals origin_month", "double": "actual expected"}
AMOUNTS = "latest reserve standard_error one_year_error"
TABLES = {
    "reserves": {"string": "method note", "bigint": "origin_month", "double": f"{AMOUNTS} earned_share"},
    "totals": {"string": "method note", "double": f"{AMOUNTS} reserve_to_last_age {' '.join(PERCENTILES)}"},
    "parameters": {"string": "method parameter", "double": "value"},
    "blend_parts": {"bigint": "origin_month", "string": "part", "double": "reserve weight"},
    "factors": FACTORS,
    "completed": COMPLETED,
    "checks": CHECKS,
    "backtests": BACKTESTS,
    "roll_forward": {
        "bigint": "origin_month end_month",
        "double": "expected actual earlier_ultimate experience changed_factors new_origins",
    },
}
OF_CHAIN_LADDER = {
    "factors": triangle_tables.factor_rows,
    "completed": triangle_tables.completed_rows,
    "checks": triangle_tables.check_rows,
    "backtests": triangle_tables.backtest_rows,
    "roll_forward": triangle_tables.roll_forward_rows,
}


@fit_function({name: {"measure": "string"} | typed(**columns) for name, columns in TABLES.items()}, batched=True)
def triangle_fits(
    cells: Rows, triangles: Rows, origins: Rows, picked_factors: Rows, excluded_links: Rows, options: Options
) -> Iterator[Result]:
    """A group is the measures of one name. The option `methods` gives those methods' reserves, and nothing else."""
    for batch in family_batches(cells, triangles, origins, picked_factors, excluded_links):
        for method_rows, measures in (METHODS[name] for name in options.get("methods", METHODS)):
            if measures is None or batch.measure in measures:
                yield from ((table, block | {"measure": batch.measure}) for table, block in method_rows(batch, options))
        for table, table_rows in OF_CHAIN_LADDER.items() if "methods" not in options else []:
            yield from ((table, block | {"measure": batch.measure}) for block in table_rows(batch, options))
