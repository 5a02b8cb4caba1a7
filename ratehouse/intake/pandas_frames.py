"""What pandas has and Arrow has not: an index, periods, intervals and columns of mixed types."""

from typing import Any

import pandas as pd
import pyarrow as pa

from ratehouse.errors import BadInput
from ratehouse.intake.layout import Layout
from ratehouse.intake.marks import cell_text, marked_text

# In these columns a period stands for its last day. In any other column of dates, it stands for its first.
PERIOD_ENDS = ("end_date", "valuation_date", "development", "snapshot_date")


def as_arrow(frame: pd.DataFrame, label: str, layout: Layout) -> Any:
    if frame.columns.nlevels > 1:
        raise BadInput(f"{label}: has {frame.columns.nlevels} levels of column names. Flatten them to one.")
    headers = [cell_text(name) for name in frame.columns]
    levels = list(frame.index.names)
    # The rows of a grid are its origins, whatever its index is called.
    is_grid = layout.may_be_wide and all(header.isdigit() or header == "premium" for header in headers)
    levels[-1] = "origin" if is_grid else levels[-1]
    columns = [
        (str(name), frame.index.get_level_values(position).to_series())
        for position, name in enumerate(levels)
        if name is not None and str(name) not in headers
    ]
    columns += [(header, frame.iloc[:, position]) for position, header in enumerate(headers)]
    arrays = [_array(values, layout.name_of(header), layout) for header, values in columns]
    return pa.table(arrays, names=[header for header, _ in columns])


def _array(values: pd.Series, name: str, layout: Layout) -> Any:
    wanted = layout.types.get(name)
    if isinstance(values.dtype, pd.CategoricalDtype):
        codes = values.cat.codes.to_numpy()
        return _array(values.cat.categories.to_series(), name, layout).take(pa.array(codes, mask=codes < 0))
    if isinstance(values.dtype, pd.PeriodDtype) and wanted in ("date", "period"):
        return pa.array(values.dt.to_timestamp(how="end" if name in PERIOD_ENDS else "start").dt.floor("D"))
    if isinstance(values.dtype, pd.PeriodDtype) and wanted == "integer":
        return pa.array(values.dt.year.where(values.notna()), from_pandas=True)
    if isinstance(values.dtype, pd.PeriodDtype | pd.IntervalDtype):
        return pa.array(values.astype(str).where(values.notna(), None), pa.string(), from_pandas=True)
    try:
        return pa.array(values, from_pandas=True)
    except (pa.ArrowException, OverflowError, TypeError):
        as_text = marked_text if wanted in ("number", "integer") else cell_text
        return pa.array(values.astype(object).map(as_text, na_action="ignore"), pa.string(), from_pandas=True)
