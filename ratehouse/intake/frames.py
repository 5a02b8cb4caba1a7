"""A table in memory, written as Parquet for the reader of that format."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from ratehouse.errors import BadInput
from ratehouse.intake.layout import Layout


def write_frame(frame: Any, label: str, layout: Layout, target: Path) -> None:
    if isinstance(frame, duckdb.DuckDBPyRelation):
        # Through Arrow, its instants would take the machine's zone for their own.
        frame.write_parquet(str(target))
        return
    table = _as_arrow(frame, label, layout)
    columns = [
        _plain(column, layout.types.get(layout.name_of(name)))
        for name, column in zip(table.column_names, table.columns, strict=True)
    ]
    layout.names(table.column_names, label)
    with target.open("wb") as file:
        pq.write_table(pa.table(columns, names=table.column_names), file, row_group_size=122_880)


def coded_columns(frame: Any) -> list[str]:
    """Categoricals of numbers that have no order: they are codes, and get no curve."""
    if not _is_pandas(frame):
        return []
    kinds = {str(name): kind for name, kind in frame.dtypes.items() if kind == "category"}
    return [name for name, kind in kinds.items() if not kind.ordered and kind.categories.dtype.kind in "iuf"]


def _is_pandas(frame: object) -> bool:
    return "pandas" in sys.modules and isinstance(frame, sys.modules["pandas"].DataFrame)


def _as_arrow(frame: Any, label: str, layout: Layout) -> Any:
    library = type(frame).__module__.split(".")[0]
    if library == "chainladder":
        from ratehouse.intake.chainladder_triangles import as_cells

        return as_cells(frame)
    if isinstance(frame, Mapping | list):
        import pandas

        is_one_row = isinstance(frame, Mapping) and all(map(pandas.api.types.is_scalar, frame.values()))
        frame = pandas.DataFrame([frame] if is_one_row else frame)
    if _is_pandas(frame):
        from ratehouse.intake.pandas_frames import as_arrow

        return as_arrow(frame, label, layout)
    if library == "polars":
        return frame.lazy().collect().to_arrow()
    if hasattr(frame, "__arrow_c_stream__") and library != "pandas":
        return pa.table(frame)
    raise BadInput(
        f"{label}: a {type(frame).__name__} is not a table. "
        "Give a pandas or Polars frame, an Arrow table, a DuckDB relation, a path or a URL."
    )


def _plain(column: Any, wanted: str | None) -> Any:
    if pa.types.is_dictionary(column.type):
        column = pa.chunked_array([chunk.dictionary_decode() for chunk in column.chunks], column.type.value_type)
    if pa.types.is_null(column.type) or pa.types.is_string_view(column.type):
        return column.cast(pa.large_string())
    if pa.types.is_floating(column.type):
        column = column.cast(pa.float32()) if pa.types.is_float16(column.type) else column
        column = pc.if_else(pc.is_nan(column), None, column)
        # One missing value turns a column of whole numbers into floats, and its level 3 is still 3.
        if (
            wanted is None
            and pc.all(pc.and_(pc.equal(pc.floor(column), column), pc.less(pc.abs(column), 2**24))).as_py()
        ):
            return column.cast(pa.int64())
    return column
