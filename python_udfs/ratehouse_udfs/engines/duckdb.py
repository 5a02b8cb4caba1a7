"""The SQL functions, on a DuckDB connection."""

from collections.abc import Callable
from typing import Any

import duckdb
from threadpoolctl import threadpool_limits

from ratehouse_udfs.functions import FUNCTIONS
from ratehouse_udfs.functions.table_function import TableFunction


def register(connection: Any) -> None:
    # The matrices are small: BLAS threads only compete with DuckDB's.
    threadpool_limits(1, "blas")
    known = {name for (name,) in connection.execute("select function_name from duckdb_functions()").fetchall()}
    for function in FUNCTIONS:
        if function.name not in known:
            result = duckdb.list_type(duckdb.struct_type(function.columns))
            # With side effects, DuckDB never evaluates a call twice.
            connection.create_function(
                function.name,
                _untyped(function),
                None,
                result,
                type="arrow",
                null_handling="special",
                side_effects=True,
            )


def _untyped(function: TableFunction) -> Callable[..., Any]:
    """DuckDB reads parameter types from annotations; without them it takes any list of structs."""
    return lambda *arguments: function(*arguments)
