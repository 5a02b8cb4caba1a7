"""R's own files: one object in an .rds file, or several by name in an .rda file."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from ratehouse.errors import BadInput
from ratehouse.intake import arrow_columns, arrow_tables
from ratehouse.intake.arrow_columns import Place
from ratehouse.intake.kinds import require_extra
from ratehouse.intake.layout import Layout, header_key
from ratehouse.intake.readings import read_as
from ratehouse.intake.typed_tables import TypedTable
from ratehouse.system import process


@dataclass(frozen=True)
class Classed:
    """An object that has a class in R."""

    value: Any
    attributes: Mapping[str, Any]

    def is_a(self, *classes: str) -> bool:
        return any(each in classes for each in self.attributes["class"])


class _EveryClass(dict[Any, Any]):
    """The library asks this for a constructor of each class."""

    def get(self, *_: object) -> Any:
        return Classed


def r_table(path: Path, wanted: str | None, input_name: str, layout: Layout, encoding: str, copy: Path) -> TypedTable:
    """Without a name, the only table, or the one named after the input, or else the one whose columns fit it best."""
    require_extra("rdata", "r", path, "an R file")
    content, notes = _parsed(path, encoding)
    named = content if isinstance(content, dict) else {"": content}
    with _as_damage(path):
        tables = {str(name): columns for name, each in named.items() if (columns := _columns(each, layout))}
    if not tables:
        raise BadInput(f"{path}: holds no data frame and no matrix.")
    chosen = [name for name in tables if name == wanted] or [
        name for name in tables if header_key(name) == header_key(wanted or input_name)
    ]
    if wanted and not chosen:
        raise BadInput(f'{path}: no table "{wanted}". Its tables are {", ".join(tables) or "unnamed"}.')
    scores = {name: layout.recognised([header for header, _ in columns]) for name, columns in tables.items()}
    best = chosen or [name for name, score in scores.items() if score == max(scores.values())]
    if len(best) > 1:
        raise BadInput(f'{path}: {", ".join(best)} could each be the {input_name}. Name one, as in "{path}#{best[0]}".')
    label, headers = f"{path}#{best[0]}".removesuffix("#"), [header for header, _ in tables[best[0]]]
    places = [Place(label, name, layout) for name in layout.names(headers, label)]
    with _as_damage(path):
        arrays = {place.name: _array(each, place) for (_, each), place in zip(tables[best[0]], places, strict=True)}
    kept = {name: each for name, each in arrays.items() if each is not None}
    if len({len(each) for each in kept.values()}) > 1:
        raise BadInput(f"{label}: its columns are of different lengths.")
    table = arrow_tables.written([pa.RecordBatch.from_pydict(kept)], label, layout.as_named(), copy)
    return replace(table, notes=notes, day_count="r")


def _parsed(path: Path, other_encoding: str) -> tuple[Any, list[str]]:
    process.allow_pandas()
    import rdata

    with _as_damage(path), warnings.catch_warnings(action="ignore"):
        # Text that does not decode would stay bytes, with only this warning.
        warnings.filterwarnings("error", "Exception while decoding")
        parsed = rdata.parser.parse_data(path.read_bytes())
        # Files from before R 3.5 name no encoding.
        stated = None if parsed.extra.encoding in (None, "ANSI_X3.4-1968", "US-ASCII") else parsed.extra.encoding
        try:
            return rdata.conversion.convert(parsed, _EveryClass(), default_encoding=stated or "utf-8"), []
        except UserWarning:
            content = rdata.conversion.convert(parsed, _EveryClass(), default_encoding=other_encoding)
            return content, [read_as(other_encoding)]


@contextmanager
def _as_damage(path: Path) -> Iterator[None]:
    """The library has no error of its own for a damaged file."""
    try:
        yield
    except BadInput:
        raise
    except Exception as error:
        cause = "it is damaged, or too large for memory" if isinstance(error, MemoryError) else error
        raise BadInput(f"{path}: is an R file that cannot be read ({cause}).") from error


def _columns(content: Any, layout: Layout) -> list[tuple[str, Any]]:
    """There are none, for an object that is no table."""
    if isinstance(content, Classed) and content.is_a("data.frame"):
        headers = [str(each) for each in content.attributes.get("names", [])]
        # Of two columns with one name only the last is kept, which matters to none that `Layout.names` lets through.
        columns = [(header, content.value[header]) for header in headers]
        rows: np.ndarray = np.ma.asarray(content.attributes.get("row.names", []))
        # R stores the usual 1, 2, 3 as a missing value and the count.
        rows = np.arange(1, abs(rows[1]) + 1) if np.ma.is_masked(rows) and len(rows) == 2 else rows
        return [("origin", rows)] * arrow_tables.is_grid(headers, layout) + columns if columns else []
    matrix = content.value if isinstance(content, Classed) else content
    if getattr(matrix, "ndim", 0) != 2:
        return []
    # A matrix that has names for its rows or columns comes as an xarray.
    named = [matrix.coords.get(each) for each in matrix.dims] if hasattr(matrix, "dims") else [None, None]
    rows, ages = (
        np.arange(1, size + 1) if names is None else names.values
        for size, names in zip(matrix.shape, named, strict=True)
    )
    cells = getattr(matrix, "values", matrix)
    headers = [str(each) for each in ages]
    return [("origin", rows)] * arrow_tables.is_grid(headers, layout) + list(zip(headers, cells.T, strict=True))


def _array(column: Any, place: Place) -> Any:
    """None for a column of lists that nothing reads."""
    classed = column if isinstance(column, Classed) else Classed(column, {"class": []})
    stored = classed.value.values if hasattr(classed.value, "dims") else classed.value
    if not isinstance(stored, np.ndarray) or stored.size != len(stored):
        place.refuse_if_read(arrow_columns.NESTED)
        return None
    cells, is_missing = np.ma.getdata(stored).ravel(), np.ma.getmaskarray(stored).ravel()
    if cells.dtype.kind not in "biuf":
        return arrow_columns.from_cells(np.ma.array(cells, mask=is_missing).tolist(), place)
    cells = cells.astype(cells.dtype.newbyteorder("="))
    if classed.is_a("integer64"):
        # Its bits are stored as those of a float.
        return pa.array(cells.view(np.int64), mask=cells.view(np.int64) == np.iinfo(np.int64).min)
    if classed.is_a("difftime", "Period", "Duration"):
        place.refuse_if_read(arrow_columns.DURATION)
    is_missing = is_missing | np.isnan(cells)
    if classed.is_a("factor"):
        levels = arrow_columns.from_cells(classed.attributes["levels"], place)
        return levels.take(pa.array(cells - 1, mask=is_missing | (cells < 1)))
    if classed.is_a("Date"):
        return pa.array(_whole(cells, is_missing, 1).astype(np.int32), mask=is_missing).cast(pa.date32())
    if classed.is_a("POSIXct"):
        zone = str(next(iter(classed.attributes.get("tzone", [])), "")) or "UTC"
        return pa.array(_whole(cells, is_missing, 86_400), mask=is_missing).cast(pa.timestamp("s", zone))
    if classed.is_a("yearmon", "yearqtr"):
        months = np.round(np.where(is_missing, 1970, cells) * 12).astype(np.int64) - 1970 * 12
        return pa.array(months.astype("datetime64[M]").astype("datetime64[D]"), mask=is_missing)
    return pa.array(cells, mask=is_missing)


def _whole(counts: np.ndarray, is_missing: np.ndarray, in_a_day: int) -> np.ndarray:
    """R's infinite dates become the first and the last day of the calendar."""
    known = np.where(is_missing, 0, counts).astype(float)
    return np.floor(np.clip(known, -719_162 * in_a_day, 2_932_896 * in_a_day)).astype(np.int64)
