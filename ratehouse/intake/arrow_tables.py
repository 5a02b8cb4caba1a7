"""Batches of Arrow, and Parquet files, as typed tables."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from ratehouse.errors import BadInput
from ratehouse.intake import arrow_columns
from ratehouse.intake.arrow_columns import Place
from ratehouse.intake.grids import as_age
from ratehouse.intake.layout import Layout
from ratehouse.intake.typed_tables import TypedTable

GROUP_ROWS = 122_880


def written(batches: Iterable[Any], label: str, layout: Layout, target: Path) -> TypedTable:
    """There is at least one batch, though it may be empty. One is in memory at a time."""
    tables = (_plain(batch, label, layout) for batch in batches)
    first = next(tables)
    with target.open("wb") as file, pq.ParquetWriter(file, first.schema, compression="snappy") as writer:
        for table in chain([first], tables):
            writer.write_table(table, row_group_size=GROUP_ROWS)
    return TypedTable(target, label, first.column_names, _zones(first.schema, first.column_names), has_only_floats=True)


def batches_of(stream: Any) -> Iterator[Any]:
    """Of anything that gives an Arrow stream."""
    reader = pa.RecordBatchReader.from_stream(stream) if not isinstance(stream, pa.Table) else stream.to_reader()
    yield pa.RecordBatch.from_arrays([pa.nulls(0, field.type) for field in reader.schema], schema=reader.schema)
    yield from filter(len, reader)


def is_grid(headers: Iterable[str], layout: Layout) -> bool:
    """Whether these are the columns of a wide triangle, whose rows are then its origins, however they are named."""
    return layout.may_be_wide and all(as_age(header) or header == "premium" for header in headers)


def _plain(batch: Any, label: str, layout: Layout) -> Any:
    if not batch.num_columns:
        raise BadInput(f"{label}: is empty.")
    names = layout.names(batch.schema.names, label)
    columns = zip(batch.columns, batch.schema, names, strict=True)
    return pa.table(
        [arrow_columns.plain(each, field, Place(label, name, layout)) for each, field, name in columns], names
    )


def _zones(schema: Any, names: list[str]) -> dict[str, str]:
    """Parquet keeps instants alone. Writers that use Arrow, such as pandas, keep the zone beside them."""
    return {name: field.type.tz for name, field in zip(names, schema, strict=True) if getattr(field.type, "tz", None)}


def parquet_table(path: Path, label: str, layout: Layout, copy: Path) -> TypedTable:
    """The file itself, or a copy if some of its columns need Arrow to be understood."""
    try:
        with path.open("rb") as source:
            file = pq.ParquetFile(source, coerce_int96_timestamp_unit="us", pre_buffer=False)
            schema, headers = _with_periods(file.schema_arrow), file.schema_arrow.names
            # Spark, Hive and Impala write instants in this type, which says nothing of a zone.
            instants = [each.path for each in file.schema if each.physical_type == "INT96" and each.path in headers]
            index = _pandas_index(schema, layout)
            if index or not all(map(arrow_columns.is_plain, schema)):
                table = written(_indexed(file, schema, index, instants), label, layout, copy)
                return replace(table, has_only_floats=False)
    except (pa.ArrowException, OSError, UnicodeError, json.JSONDecodeError) as error:
        if getattr(error, "errno", None):
            raise
        raise BadInput(f"{label}: the Parquet file is damaged or cut short.") from error
    names = layout.names(headers, label)
    for name, field in zip(names, schema, strict=True):
        if pa.types.is_nested(field.type):
            Place(label, name, layout).refuse_if_read(arrow_columns.NESTED)
    for each in file.schema:
        if each.converted_type == "INTERVAL" and each.path in headers:
            Place(label, names[headers.index(each.path)], layout).refuse_if_read(arrow_columns.DURATION)
    return TypedTable(
        path, label, names, {names[headers.index(each)]: "UTC" for each in instants} | _zones(schema, names)
    )


def _with_periods(schema: Any) -> Any:
    """fastparquet names a period only in what it tells pandas."""
    told = {each["name"]: str(each["numpy_type"]) for each in (schema.pandas_metadata or {}).get("columns", [])}
    for position, field in enumerate(schema):
        if told.get(field.name, "").startswith("period[") and field.type == pa.int64():
            details = json.dumps({"freq": told[field.name][7:-1]})
            marks = {arrow_columns.NAME: "pandas.period", arrow_columns.DETAILS: details}
            schema = schema.set(position, field.with_metadata(marks))
    return schema


def _pandas_index(schema: Any, layout: Layout) -> dict[str, str | range]:
    """By header, the levels of an index that stand for columns: each a stored column, or a range that is not stored."""
    levels = (schema.pandas_metadata or {}).get("index_columns", [])
    is_wide = is_grid((name for name in schema.names if name not in levels), layout)
    index: dict[str, str | range] = {}
    for position, level in enumerate(levels, 1):
        is_stored = isinstance(level, str)
        header = "origin" if is_wide and position == len(levels) else level if is_stored else level["name"]
        if is_stored and is_wide and level in schema.names:
            index[header] = level
        elif not is_stored and header is not None and str(header) not in schema.names:
            index[str(header)] = range(level["start"], level["stop"], level["step"])
    return index


def _indexed(file: Any, schema: Any, index: dict[str, str | range], instants: list[str]) -> Iterator[Any]:
    done = 0
    for batch in chain([pa.RecordBatch.from_pylist([], file.schema_arrow)], file.iter_batches(GROUP_ROWS)):
        columns = [
            (field.with_type(column.type), column)
            for field, stored in zip(schema, batch.columns, strict=True)
            for column in [stored.cast(pa.timestamp("us", "UTC")) if field.name in instants else stored]
        ]
        first = []
        for header, level in index.items():
            if isinstance(level, str):
                first += [(field.with_name(header), column) for field, column in columns if field.name == level]
            elif len(level) == file.metadata.num_rows:
                first.append((pa.field(header, pa.int64()), pa.array(level[done : done + len(batch)], pa.int64())))
        fields, arrays = zip(*first, *(each for each in columns if each[0].name not in index.values()), strict=True)
        done += len(batch)
        yield pa.RecordBatch.from_arrays(list(arrays), schema=pa.schema(fields))
