"""The SQL functions, on a DuckDB connection."""

from collections.abc import Callable, Mapping

import duckdb
import pyarrow as pa
from duckdb.func import FunctionNullHandling, PythonUDFType
from duckdb.sqltypes import DuckDBPyType
from threadpoolctl import threadpool_limits

from ratehouse_udfs.notes import function as notes


def register(connection: duckdb.DuckDBPyConnection) -> None:
    from ratehouse_udfs.functions import FUNCTIONS

    # The matrices are small: BLAS threads only compete with DuckDB's.
    threadpool_limits(1, "blas")
    known = {name for (name,) in connection.execute("select function_name from duckdb_functions()").fetchall()}
    if notes.NAME not in known:
        register_notes(connection)
    for function in FUNCTIONS:
        if function.name not in known:
            # With side effects, DuckDB never evaluates a call twice.
            connection.create_function(
                function.name,
                _untyped(function),
                None,
                _rows_type(function.columns),
                type=PythonUDFType.ARROW,
                null_handling=FunctionNullHandling.SPECIAL,
                side_effects=True,
            )


def register_notes(connection: duckdb.DuckDBPyConnection) -> None:
    """Alone, this spares `check` the import of every kernel."""
    words = duckdb.struct_type(dict(notes.COLUMNS))
    connection.create_function(notes.NAME, _untyped(notes.in_words), None, words, type=PythonUDFType.ARROW)


def _rows_type(columns: Mapping[str, str | Mapping[str, str]]) -> DuckDBPyType:
    fields = {name: kind if isinstance(kind, str) else _rows_type(kind) for name, kind in columns.items()}
    return duckdb.list_type(duckdb.struct_type(fields))


def _untyped(function: Callable[..., pa.ListArray]) -> Callable[..., pa.ListArray]:
    """DuckDB reads parameter types from annotations; without them it takes any list of structs."""
    return lambda *arguments: function(*arguments)
