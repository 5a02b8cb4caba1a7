"""Opening a warehouse, to read it."""

import json
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import duckdb

from ratehouse.databases.connections import connect
from ratehouse.databases.sql_text import identifier, literal
from ratehouse.errors import BadInput, suggestion
from ratehouse.system import locks
from ratehouse.warehouse.tariff_files import is_tariff_file

FORMAT_VERSION = 2
# The columns of each side of a rate table's row start with these.
PREFIXES = ("", "second_", "third_")
Connection = duckdb.DuckDBPyConnection
# DuckDB gives a value the type of its column, which only the query knows.
Row = dict[str, Any]
# A few tables that are cheap to derive are views.
TABLES = """(
    select table_name, comment from (
        select database_name, schema_name, table_name, comment from duckdb_tables()
        union all select database_name, schema_name, view_name, comment from duckdb_views() where not internal
    )
    where database_name = current_database() and schema_name = 'main'
)"""


class Locked(BadInput):
    """A program has the file open for writing."""


@contextmanager
def open_warehouse(path: Path) -> Iterator[Connection]:
    """A tariff file opens as a warehouse that has the tariff's tables alone."""
    if is_tariff_file(path):
        with _tariff_file(path) as connection:
            yield connection
        return
    if not path.is_file():
        raise BadInput(f"{path}: no such file. `ratehouse build` or `ratehouse demo` writes one.")
    if locks.own_writer(path) is not None:
        raise Locked(f"{path}: this program has it open for writing. Close that connection, or open it read-only.")
    with locks.keeping_read_locks(path), _attached(path) as connection:
        yield connection


@contextmanager
def _tariff_file(path: Path) -> Iterator[Connection]:
    from ratehouse.warehouse.tariff_files import as_warehouse, text

    copy = as_warehouse.copy_of(text.read(path))
    with _attached(copy.path) as connection:
        try:
            yield connection
        except (duckdb.CatalogException, duckdb.BinderException) as error:
            raise BadInput(f"{path}: holds a tariff without its book. This needs the warehouse.") from error


@contextmanager
def _attached(path: Path) -> Iterator[Connection]:
    locked = Locked(f"{path}: another program has it open for writing. Close it there, or open it read-only.")
    try:
        with path.open("rb") as file:
            if file.read(12)[8:] != b"DUCK":
                raise BadInput(f"{path}: is not a Ratehouse warehouse.")
    except PermissionError as error:
        raise (locked if sys.platform == "win32" else BadInput(f"{path}: you may not read it.")) from error
    # Attached, because `duckdb.connect` would hand back whatever this process once opened under that path.
    connection = connect()
    name = identifier(path.stem if path.stem.lower() not in ("memory", "temp", "system", "main", "") else "warehouse")
    try:
        connection.execute(f"attach {literal(path.absolute())} as {name} (read_only, type duckdb); use {name}")
    except duckdb.Error as error:
        connection.close()
        if re.search(
            "Could not set lock|Conflicting lock|used by another process|Sharing violation|file handle conflict",
            str(error),
        ):
            raise locked from error
        raise BadInput(f"{path}: is damaged, or cannot be opened. Build it again. DuckDB says: {error}") from error
    with connection:
        if not (version := format_version(connection)):
            raise BadInput(f"{path}: is not a Ratehouse warehouse.")
        if version > FORMAT_VERSION:
            raise BadInput(
                f"{path}: is of format {version}, and this Ratehouse reads up to {FORMAT_VERSION}. Upgrade Ratehouse."
            )
        yield connection


def is_priced(connection: Connection) -> bool:
    query = "select 1 from tariff_terms where base_frequency is not null"
    return has_table(connection, "tariff_terms") and bool(column(connection, query))


def format_version(connection: Connection) -> int:
    """0 for a file that is no warehouse."""
    try:
        return column(connection, "select max(value::int) from build_info where name = 'format_version'")[0] or 0
    except duckdb.Error:
        return 0


def rows(connection: Connection, query: str, parameters: Sequence[object] | None = None) -> list[Row]:
    result = connection.execute(query, parameters)
    names = [column[0] for column in result.description]
    return [dict(zip(names, row, strict=True)) for row in result.fetchall()]


def column(connection: Connection, query: str) -> list[Any]:
    return [row[0] for row in connection.execute(query).fetchall()]


def require_tables(connection: Connection, names: Sequence[str], path: Path) -> None:
    published = published_tables(connection)
    for name in set(names) - set(published):
        raise BadInput(f'{path}: has no table "{name}".{suggestion(name, published)}')


def published_tables(connection: Connection) -> list[str]:
    return column(connection, f"select table_name from {TABLES} order by all")


def list_of_tables(connection: Connection) -> str:
    """A query."""
    names = published_tables(connection)
    sizes = " union all ".join(f"select {literal(name)}, count(*) from {identifier(name)}" for name in names)
    return f"""
        select table_name as "table", "rows", split_part(comment, '. ', 1) as holds
        from {TABLES} inner join ({sizes}) as sizes (table_name, "rows") using (table_name) order by all
    """


def setting(connection: Connection, name: str) -> str | None:
    return column(connection, f"select max(value) from build_info where kind = 'setting' and name = '{name}'")[0]


def list_setting(connection: Connection, name: str) -> list[str]:
    return json.loads(setting(connection, name) or "[]")


def factor_columns(connection: Connection) -> dict[str, str]:
    """Each factor's name, and its quoted column in `tariff_cells`."""
    severity = list_setting(connection, "severity_factors")
    factors = dict.fromkeys(list_setting(connection, "factors") + ([] if severity == ["none"] else severity))
    return dict(zip(factors, map(identifier, column(connection, "describe tariff_cells")[1:]), strict=False))


def priced_factors(connection: Connection) -> list[str]:
    """The factors that a quote needs: from format 2 on, those that are in a rate table."""
    if format_version(connection) == 1:
        return list(factor_columns(connection))
    rated = column(connection, "select distinct factor from rate_tables")
    return [name for name in factor_columns(connection) if name in rated]


def curve_factors(connection: Connection) -> list[str]:
    """The factors that are read as numbers."""
    return column(connection, "select distinct factor from factor_levels where treatment ~ '.* (band|step)'")


def is_monitoring(connection: Connection) -> bool:
    return has_table(connection, "monitoring_totals")


def has_table(connection: Connection, name: str) -> bool:
    return bool(column(connection, f"select 1 from duckdb_tables() where table_name = '{name}'"))


def has_macro(connection: Connection, name: str) -> bool:
    return bool(column(connection, f"select 1 from duckdb_functions() where function_name = '{name}' and not internal"))


def require_macro(connection: Connection, name: str, path: Path) -> None:
    if not has_macro(connection, name):
        raise BadInput(
            f"{path}: has no {name} macro. It was built without its tariff, or is an early copy of a Spark build."
        )
