"""A table in memory, as a typed table."""

import re
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa

from ratehouse.databases.sql_text import identifier
from ratehouse.errors import BadInput, is_machine_fault
from ratehouse.intake import arrow_columns, arrow_tables
from ratehouse.intake.arrow_columns import Place
from ratehouse.intake.layout import Layout
from ratehouse.intake.typed_tables import TypedTable

# DuckDB writes these to Parquet as floats, or as its own bytes.
AS_TEXT = r"U?HUGEINT|BIGNUM|VARINT|BIT|VARIANT|UNION\(.*\)"


def frame_table(frame: Any, label: str, layout: Layout, copy: Path) -> TypedTable:
    try:
        if isinstance(frame, duckdb.DuckDBPyRelation):
            return _from_relation(frame, label, layout, copy)
        return arrow_tables.written(arrow_tables.batches_of(_as_arrow(frame, label, layout)), label, layout, copy)
    except (duckdb.Error, pa.ArrowException) as error:
        if is_machine_fault(error):
            raise
        raise BadInput(f"{label}: cannot be read ({str(error).splitlines()[0]}).") from error


def coded_columns(frame: Any) -> list[str]:
    """Categoricals of numbers that have no order: they are codes, and get no curve."""
    if not _is_pandas(frame):
        return []
    kinds = {str(name): kind for name, kind in frame.dtypes.items() if kind == "category"}
    return [name for name, kind in kinds.items() if not kind.ordered and kind.categories.dtype.kind in "iuf"]


def _is_pandas(frame: object) -> bool:
    return "pandas" in sys.modules and isinstance(frame, sys.modules["pandas"].DataFrame)


def _from_relation(relation: duckdb.DuckDBPyRelation, label: str, layout: Layout, copy: Path) -> TypedTable:
    """Through Arrow, its instants would take the machine's zone for their own."""
    columns = []
    for position, (name, kind) in enumerate(zip(layout.names(relation.columns, label), relation.types, strict=True), 1):
        is_amount = layout.types.get(name) in ("number", "integer") and str(kind).endswith("HUGEINT")
        cast = "::double" if is_amount else "::text" if re.fullmatch(AS_TEXT, str(kind)) else ""
        columns.append(f"#{position}{cast} as {identifier(name)}")
    relation.select(", ".join(columns)).write_parquet(str(own := copy.with_suffix(".relation.parquet")))
    return arrow_tables.parquet_table(own, label, layout.as_named(), copy)


def _as_arrow(frame: Any, label: str, layout: Layout) -> Any:
    library = type(frame).__module__.split(".")[0]
    if library == "chainladder":
        from ratehouse.intake.chainladder_triangles import as_cells

        return as_cells(frame)
    if isinstance(frame, Mapping | list) or _is_pandas(frame):
        from ratehouse.intake import pandas_frames

        return pandas_frames.as_arrow(frame if _is_pandas(frame) else pandas_frames.framed(frame, label), label, layout)
    if library == "polars" and hasattr(frame, "lazy"):
        return _from_polars(frame.lazy().collect(), label, layout)
    if hasattr(frame, "__arrow_c_stream__") and library not in ("pandas", "polars"):
        return frame
    raise BadInput(
        f"{label}: a {type(frame).__name__} is not a table. "
        "Give a pandas or Polars frame, an Arrow table, a DuckDB relation, a path or a URL."
    )


def _from_polars(frame: Any, label: str, layout: Layout) -> Any:
    """Arrow has no integers of 128 bits, and would take the addresses of objects."""
    arrays = []
    for name, values in zip(layout.names(frame.columns, label), frame.get_columns(), strict=True):
        kind, place = str(values.dtype), Place(label, name, layout)
        if values.dtype.is_nested():
            place.refuse_if_read(arrow_columns.NESTED)
        if kind in ("Int128", "UInt128"):
            arrays.append(values.cast(str).to_arrow())
        elif "Int128" in kind or "Object" in kind:
            arrays.append(arrow_columns.from_cells(values.to_list(), place))
        else:
            arrays.append(values.to_arrow())
    return pa.table(arrays, names=frame.columns)
