"""Array types, and arithmetic in which NaN stands for an unknown value."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
Array = NDArray[Any]
"""Of any type of element."""
Texts = Array

NORMAL_95 = 1.6448536269514722
NORMAL_975 = 1.959963984540054


def divide(numerator: ArrayLike, denominator: ArrayLike, otherwise: float = np.nan) -> Floats:
    """The quotient, or `otherwise` where the denominator is 0."""
    top, bottom = np.broadcast_arrays(np.asarray(numerator, dtype=float), np.asarray(denominator, dtype=float))
    return np.divide(top, bottom, out=np.full(top.shape, float(otherwise)), where=bottom != 0)


def difference(first: Floats, second: Floats) -> Floats:
    """0 where the two differ only by the rounding of their sums."""
    return np.where(np.abs(first - second) <= 1e-10 * np.abs(first), 0, first - second)


def sum_by(index: Integers, values: ArrayLike, size: int = 0) -> Floats:
    return np.bincount(index, weights=np.asarray(values, dtype=float), minlength=size).astype(float, copy=False)


def sum_origins(values: Floats, keep: Flags | None = None) -> Floats:
    """(triangle, origin, age) -> (triangle, age). On such short axes, einsum is several times faster than `sum`."""
    return np.einsum("toa->ta", values if keep is None else np.where(keep, values, 0), dtype=float)


def distinct_rows(*columns: Array) -> tuple[Integers, Integers]:
    """The first position of each distinct row, in sorted order, and each row's rank among them."""
    order = np.lexsort(columns[::-1])
    is_new = np.zeros(len(order), dtype=bool)
    is_new[:1] = True
    for column in columns:
        ordered = column[order]
        is_new[1:] |= ordered[1:] != ordered[:-1]
    rank = np.empty(len(order), dtype=np.int64)
    rank[order] = np.cumsum(is_new) - 1
    return order[is_new], rank


def fit_line(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Least-squares intercept and slope along the last axis, on the finite pairs. NaN with fewer than two."""
    known = np.isfinite(x + y)
    x, y, count = np.where(known, x, 0), np.where(known, y, 0), known.sum(axis=-1)
    mean_x, mean_y = divide(x.sum(axis=-1), count), divide(y.sum(axis=-1), count)
    centred = np.where(known, x - mean_x[..., None], 0)
    slope = divide((centred * y).sum(axis=-1), (centred**2).sum(axis=-1))
    return mean_y - slope * mean_x, slope


def positive_log(values: Floats) -> Floats:
    """The logarithm, or NaN where there is none."""
    return np.log(np.where(values > 0, values, np.nan))


def first_reason(*cases: tuple[ArrayLike, str]) -> Texts:
    """Per element, the text of the first condition that holds, or None."""
    conditions = np.broadcast_arrays(*(np.asarray(condition, dtype=bool) for condition, _ in cases))
    texts = np.array([text for _, text in cases] + [None], dtype=object)
    return texts[np.select(conditions, list(range(len(cases))), default=len(cases))]
