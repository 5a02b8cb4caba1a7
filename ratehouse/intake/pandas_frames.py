"""What pandas has and Arrow has not: an index, intervals and columns of mixed types."""

from collections.abc import Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from ratehouse.errors import BadInput
from ratehouse.intake.arrow_columns import Place, from_cells
from ratehouse.intake.arrow_tables import is_grid
from ratehouse.intake.layout import Layout
from ratehouse.intake.marks import cell_text

# Arrow goes by the first cell, and would read a number among dates as microseconds. It is trusted with these alone.
ALIKE: tuple[set[type], ...] = (
    {str, np.str_},
    {bytes},
    {bool, np.bool_},
    {int, float, np.int64, np.float64},
    {Decimal},
    {date},
    {datetime, pd.Timestamp},
)


def framed(given: Mapping[Any, Any] | list[Any], label: str) -> pd.DataFrame:
    """Lists keep their cells as they are, since one missing value would turn long ids into floats."""
    try:
        if isinstance(given, list) or all(map(pd.api.types.is_scalar, given.values())):
            return pd.DataFrame(given if isinstance(given, list) else [given], dtype=object)
        return pd.DataFrame(
            {name: np.fromiter(each, object) if isinstance(each, list) else each for name, each in given.items()}
        )
    except (ValueError, TypeError, AttributeError) as error:
        raise BadInput(f"{label}: is not a table ({error}).") from error


def as_arrow(frame: pd.DataFrame, label: str, layout: Layout) -> Any:
    if frame.columns.nlevels > 1:
        raise BadInput(f"{label}: has {frame.columns.nlevels} levels of column names. Flatten them to one.")
    headers = [cell_text(name) for name in frame.columns]
    levels = list(frame.index.names)
    levels[-1] = "origin" if is_grid(headers, layout) else levels[-1]
    columns = [
        (str(name), frame.index.get_level_values(position).to_series())
        for position, name in enumerate(levels)
        if name is not None and str(name) not in headers
    ]
    columns += [(header, frame.iloc[:, position]) for position, header in enumerate(headers)]
    headers = [header for header, _ in columns]
    places = [Place(label, name, layout) for name in layout.names(headers, label)]
    return pa.table([_array(values, place) for (_, values), place in zip(columns, places, strict=True)], names=headers)


def _array(values: pd.Series, place: Place) -> Any:
    if isinstance(values.dtype, pd.CategoricalDtype):
        codes = values.cat.codes.to_numpy()
        return _array(values.cat.categories.to_series(), place).take(pa.array(codes, mask=codes < 0))
    if isinstance(values.dtype, pd.IntervalDtype):
        return pa.array(values.astype(str).where(values.notna(), None), pa.string(), from_pandas=True)
    if isinstance(values.dtype, pd.SparseDtype):
        return _array(values.sparse.to_dense(), place)
    if values.dtype != object or _are_alike(values.dropna()):
        try:
            return pa.array(values, from_pandas=True)
        except (pa.ArrowException, OverflowError, TypeError, ValueError):
            pass
    return from_cells(np.where(values.isna(), None, values.astype(object)), place)


def _are_alike(cells: pd.Series) -> bool:
    kinds = set(map(type, cells))
    if kinds & {datetime, pd.Timestamp} and kinds <= ALIKE[-1]:
        return len({str(each.tzinfo) for each in cells}) == 1
    return any(kinds <= each for each in ALIKE)
