"""Each of Arrow's types as one that Parquet keeps and DuckDB reads rightly, or a refusal that names the column."""

import io
import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NoReturn

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from ratehouse.errors import BadInput
from ratehouse.intake.layout import Layout
from ratehouse.intake.marks import marked_text
from ratehouse.system import process

# In these columns a period stands for its last day. In any other column of dates, it stands for its first.
PERIOD_ENDS = ("end_date", "valuation_date", "development", "snapshot_date")
NAME, DETAILS = b"ARROW:extension:name", b"ARROW:extension:metadata"
DURATION = "holds durations, which have no one length in years. Give them as numbers"
NESTED = "holds lists or records. Give one value in each cell"


@dataclass(frozen=True)
class Place:
    """A column of a source."""

    label: str
    name: str
    layout: Layout

    @property
    def wanted(self) -> str | None:
        return self.layout.types.get(self.name)

    def refuse(self, cause: str) -> NoReturn:
        raise BadInput(f"{self.label}, {self.name}: {cause}.")

    def refuse_if_read(self, cause: str) -> None:
        if self.layout.is_read(self.name):
            self.refuse(cause)


def is_plain(field: Any) -> bool:
    """Whether DuckDB reads such a column of a Parquet file as it was meant."""
    kind = field.type.value_type if pa.types.is_dictionary(field.type) else field.type
    is_wide = pa.types.is_decimal(kind) and not (0 <= kind.scale <= kind.precision <= 38)
    is_odd = pa.types.is_duration(kind) or pa.types.is_interval(kind) or pa.types.is_float16(kind)
    return not (is_wide or is_odd or pa.types.is_null(kind) or _extension(field)[0])


def plain(column: Any, field: Any, place: Place) -> Any:
    """The type of the result depends on no cell, so all the batches of a source agree."""
    kind, (extension, details) = column.type, _extension(field)
    if extension:
        return _from_extension(column, extension, details, place)
    if pa.types.is_dictionary(kind):
        return plain(column.dictionary, pa.field("", kind.value_type), place).take(column.indices)
    if pa.types.is_run_end_encoded(kind):
        return plain(pc.run_end_decode(column), pa.field("", kind.value_type), place)
    if pa.types.is_null(kind) or pa.types.is_string_view(kind):
        return column.cast(pa.large_string())
    if pa.types.is_binary_view(kind):
        return column.cast(pa.large_binary())
    if pa.types.is_float16(kind):
        return column.cast(pa.float32())
    if pa.types.is_duration(kind) or pa.types.is_interval(kind):
        place.refuse_if_read(DURATION)
    elif pa.types.is_nested(kind) and not pa.types.is_union(kind):
        place.refuse_if_read(NESTED)
    return column if is_plain(field) and _is_writable(field) else from_cells(_cells(column), place)


def from_cells(cells: Iterable[object], place: Place) -> Any:
    """Cells of any types as text, which the conversion then reads as it reads a sheet."""
    cells = list(cells)
    for kind in set(map(type, cells)):
        if issubclass(kind, list | tuple | set | dict) or kind.__name__ == "ndarray":
            place.refuse_if_read(NESTED)
        if kind.__str__ is object.__str__ and kind.__repr__ is object.__repr__:
            place.refuse_if_read(f"holds objects of the class {kind.__name__}. Give text, numbers or dates")
            return pa.nulls(len(cells), pa.large_string())
    try:
        return pa.array([marked_text(cell) or None for cell in cells], pa.large_string())
    except UnicodeError:
        place.refuse("holds text that is not Unicode. Read it again with its right encoding")


def _cells(column: Any) -> list[object]:
    # Python has no nanoseconds.
    is_fine = pa.types.is_duration(column.type) and column.type.unit == "ns"
    return (column.cast(pa.duration("us"), safe=False) if is_fine else column).to_pylist()


def _is_writable(field: Any) -> bool:
    try:
        pq.ParquetWriter(io.BytesIO(), pa.schema([field])).close()
    except pa.ArrowException:
        return False
    return True


def _extension(field: Any) -> tuple[str, bytes]:
    """A type that no library has registered shows only in its field."""
    if isinstance(field.type, pa.BaseExtensionType):
        return field.type.extension_name, getattr(field.type, "__arrow_ext_serialize__", bytes)()
    return (field.metadata or {}).get(NAME, b"").decode(), (field.metadata or {}).get(DETAILS, b"")


def _from_extension(column: Any, extension: str, details: bytes, place: Place) -> Any:
    stored = getattr(column, "storage", column)
    if extension in ("arrow.uuid", "arrow.bool8"):
        return from_cells(column.to_pylist(), place)
    if extension not in ("pandas.period", "pandas.interval"):
        if extension != "arrow.json":
            place.refuse_if_read(f"is of the type {extension}. Give text, numbers or dates")
        return plain(stored, pa.field("", stored.type), place)

    process.allow_pandas()
    import pandas

    if extension == "pandas.interval":
        closed = json.loads(details)["closed"]
        return from_cells((each and pandas.Interval(**each, closed=closed) for each in stored.to_pylist()), place)
    is_missing = stored.is_null().to_numpy(zero_copy_only=False)
    periods = pandas.PeriodIndex.from_ordinals(stored.fill_null(0).to_numpy(), freq=json.loads(details)["freq"])
    if place.wanted in ("date", "period"):
        days = periods.asfreq("D", how="end" if place.name in PERIOD_ENDS else "start").asi8
        return pa.array(days.astype("int32"), mask=is_missing).cast(pa.date32())
    if place.wanted == "integer":
        return pa.array(periods.year.to_numpy(), mask=is_missing)
    return pa.array(periods.astype(str).tolist(), pa.large_string(), mask=is_missing)
