"""A table or a query of a database, as `URL#table` or `URL#select ...`."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from ratehouse.databases import servers
from ratehouse.databases.sql_text import literal
from ratehouse.errors import BadInput
from ratehouse.intake.grids import BATCH_ROWS, Grid


def query_grid(source: str, input_name: str, zone: str | None) -> Grid:
    """Without `#`, the table named after the input."""
    found = re.fullmatch(r"([^/]*//(?:[^/\s]*@)?[^#]*)(?:#(.*))?", source, re.DOTALL)
    if not found:
        raise BadInput(f"{servers.masked(source)}: is not a database URL.")
    url, wanted = found[1], (found[2] or input_name).strip()
    is_query = bool(re.match(r"(?i)\(|(select|with)\s", wanted))
    label = f"{servers.masked(url)}#{'query' if is_query else wanted}"
    notes: list[str] = []
    return Grid(servers.masked(label), _rows(url, wanted, is_query, zone, notes), True, notes)


def _rows(url: str, wanted: str, is_query: bool, zone: str | None, notes: list[str]) -> Iterator[Sequence[object]]:
    with servers.connect(url, must_exist=True) as connection:
        # These keep an instant without its zone, and would give it in the zone of the session.
        has_no_zones = connection.dialect.name in ("postgresql", "duckdb")
        if has_no_zones:
            connection.exec_driver_sql(f"set time zone {literal(zone or 'UTC')}")
        if connection.dialect.driver == "psycopg":
            _allow_infinity(connection.connection.driver_connection)
        quote = connection.dialect.identifier_preparer.quote
        query = wanted if is_query else "select * from " + ".".join(map(quote, wanted.split(".")))
        result = connection.execution_options(stream_results=True, no_parameters=True).exec_driver_sql(query)
        names, zoned = list(result.keys()), set()
        yield names
        for batch in result.partitions(BATCH_ROWS):
            columns = list(zip(*batch, strict=True))
            for position, cells in enumerate(columns):
                first = next((cell for cell in cells if cell not in (None, "infinity", "-infinity")), None)
                if isinstance(first, datetime) and first.tzinfo:
                    zoned.add(names[position])
                    if zone and not has_no_zones:
                        columns[position] = tuple(cell and cell.astimezone(ZoneInfo(zone)) for cell in cells)
            yield from zip(*columns, strict=True)
        where = zone or ("UTC" if has_no_zones else "the zone of each cell")
        notes += [f"{name} is dated in {where} (time_zone sets it)" for name in sorted(zoned)]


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
