"""A table or a query of a database, as `URL#table` or `URL#select ...`."""

import csv
import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from ratehouse.databases import servers
from ratehouse.databases.sql_text import literal
from ratehouse.errors import BadInput
from ratehouse.intake.grids import BATCH_ROWS, Grid
from ratehouse.intake.readings import Habits, read_as

QUERY_START = r"(?i)\(|--|/\*|(select|with|values|table|from)[\s(*\"/]"


def query_grid(source: str, input_name: str, zone: str | None, other_encoding: str) -> Grid:
    """Without `#`, the table named after the input."""
    found = re.fullmatch(r"([^/]*//(?:[^/\s]*@)?[^#]*)(?:#(.*))?", source, re.DOTALL)
    if not found:
        raise BadInput(f"{servers.masked(source)}: is not a database URL.")
    url, wanted = found[1], (found[2] or "").strip() or input_name
    is_query = bool(re.match(QUERY_START, wanted))
    label = servers.masked(f"{servers.masked(url)}#{'query' if is_query else wanted}")
    notes: list[str] = []
    return Grid(label, _rows(url, wanted, is_query, zone, other_encoding, notes), Habits(), notes)


def _rows(
    url: str, wanted: str, is_query: bool, zone: str | None, other_encoding: str, notes: list[str]
) -> Iterator[Sequence[object]]:
    with servers.connect(url, must_exist=True) as connection:
        # These keep an instant without its zone, and would give it in the zone of the session.
        if connection.dialect.name in ("postgresql", "duckdb"):
            connection.exec_driver_sql(f"set time zone {literal(zone or 'UTC')}")
        if connection.dialect.driver == "psycopg":
            _allow_infinity(connection.connection.driver_connection)
        # A part of a name may be in double quotes, to hold a dot.
        parts = [] if is_query else next(csv.reader([" ".join(wanted.splitlines())], delimiter="."))
        query = wanted if is_query else f"select * from {servers.quoted(connection, parts)}"
        has_raw_bytes = servers.server_encoding(connection) == "SQL_ASCII"
        if has_raw_bytes:
            # Such a server holds whatever bytes it was given. In Latin-1 they all pass, and are decoded here.
            connection.exec_driver_sql("set client_encoding to 'LATIN1'")
            query = query.encode().decode("latin-1")
        result = connection.execution_options(stream_results=True, no_parameters=True).exec_driver_sql(query)
        decoded = partial(_decoded, encoding=other_encoding, notes=notes)
        yield [decoded(name) if has_raw_bytes else name for name in result.keys()]  # noqa: SIM118
        for batch in result.partitions(BATCH_ROWS):
            yield from ([*map(decoded, row)] for row in batch) if has_raw_bytes else batch


def _decoded(cell: Any, encoding: str, notes: list[str]) -> Any:
    if not isinstance(cell, str) or cell.isascii():
        return cell
    try:
        return cell.encode("latin-1").decode()
    except UnicodeError:
        note = f"text that is not UTF-8 is {read_as(encoding)}"
        notes += [note] * (note not in notes)
        return cell.encode("latin-1").decode(encoding, errors="replace")


def _allow_infinity(connection: Any) -> None:
    """Python has no date for PostgreSQL's `infinity`, so that one stays a word."""
    from psycopg.adapt import Loader
    from psycopg.pq import Format

    class Unbounded(Loader):
        def __init__(self, oid: int, context: Any = None) -> None:
            super().__init__(oid, context)
            self.finite = usual[oid](oid, context)

        def load(self, data: Any) -> Any:
            return bytes(data).decode() if bytes(data).endswith(b"infinity") else self.finite.load(data)

    types = [connection.adapters.types[name].oid for name in ("date", "timestamp", "timestamptz")]
    usual = {oid: connection.adapters.get_loader(oid, Format.TEXT) for oid in types}
    for oid in types:
        connection.adapters.register_loader(oid, Unbounded)
