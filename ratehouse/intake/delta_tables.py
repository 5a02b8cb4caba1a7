"""A Delta table, at its current version."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import duckdb
import pyarrow as pa
from pyarrow import fs

from ratehouse.databases.sql_text import literal
from ratehouse.errors import BadInput
from ratehouse.intake import arrow_tables
from ratehouse.intake.kinds import require_extra
from ratehouse.intake.layout import Layout
from ratehouse.intake.parquet_files import read_parquet
from ratehouse.intake.typed_tables import TypedTable


def delta_table(connection: duckdb.DuckDBPyConnection, path: Path, layout: Layout, copy: Path) -> TypedTable:
    require_extra("deltalake", "delta", path, "a Delta table")
    from deltalake import DeltaTable
    from deltalake.exceptions import DeltaError

    try:
        delta = DeltaTable(path.resolve())
        protocol = delta.protocol()
        # Deleted rows and renamed columns need the library's own engine, which gives rows in no fixed order.
        is_plain = protocol.min_reader_version != 2 and set(protocol.reader_features or []) <= {"timestampNtz"}
        batches = _in_order(delta, path) if is_plain else arrow_tables.batches_of(delta.scan())
        table = arrow_tables.written(batches, str(path), layout, copy if is_plain else copy.with_suffix(".unsorted"))
    except (DeltaError, pa.ArrowException, FileNotFoundError) as error:
        raise BadInput(f"{path}: is a Delta table that cannot be read ({str(error).splitlines()[0]}).") from error
    if not is_plain:
        connection.execute(f"copy (from {read_parquet(table.path)} order by all) to {literal(copy)} (format parquet)")
        table.path.unlink()
    order = "" if is_plain else ", with its rows sorted by their content"
    return replace(table, path=copy, notes=[f"read at version {delta.version()}{order}"], has_only_floats=False)


def _in_order(delta: Any, path: Path) -> Iterator[Any]:
    """File by file, the oldest first."""
    dataset = delta.to_pyarrow_dataset(filesystem=fs.SubTreeFileSystem(str(path.resolve()), fs.LocalFileSystem()))
    added = pa.table(delta.get_add_actions()).select(["path", "modification_time"]).to_pydict()
    times = dict(zip(map(unquote, added["path"]), added["modification_time"], strict=True))
    yield pa.RecordBatch.from_pylist([], dataset.schema)
    for file in sorted(dataset.get_fragments(), key=lambda each: (times.get(each.path, 0), each.path)):
        yield from file.to_batches(schema=dataset.schema, batch_readahead=1)
