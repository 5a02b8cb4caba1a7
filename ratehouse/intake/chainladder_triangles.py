"""A Triangle of chainladder-python, as a row for each cell."""

from typing import Any

import numpy as np
import pyarrow as pa

MEASURES = ("paid", "incurred", "reported_count", "closed_count")


def as_cells(triangle: Any) -> Any:
    """Each index and column is a triangle. That library stores 0 as missing, so a gap in a sum of increments is 0."""
    by_age = triangle.val_to_dev().set_backend("numpy")
    origins = np.asarray(by_age.origin.to_timestamp(how="start"), dtype="datetime64[D]")
    ages = np.asarray(by_age.development, dtype=np.int64)
    is_past = np.asarray(by_age.valuation <= by_age.valuation_date).reshape(len(ages), len(origins)).T
    # Age 9999 is its ultimate.
    is_known = is_past & (ages < 9999) & (~np.isnan(by_age.values) | (not triangle.is_cumulative))
    index, column, origin, age = np.nonzero(is_known)

    keys = ["/".join(map(str, key)) for key in by_age.index.to_numpy()]
    keys = ["all"] if keys == ["Total"] else keys
    is_named = len(by_age.columns) > 1 or by_age.columns[0] in MEASURES
    names = np.array([[f"{key}/{name}" if is_named else key for name in by_age.columns] for key in keys])
    return pa.table(
        {
            "triangle": names[index, column],
            "origin": origins[origin],
            "development": np.char.add(ages.astype(str), "m")[age],
            "cumulative" if triangle.is_cumulative else "incremental": np.nan_to_num(by_age.values[is_known]),
        }
    )
