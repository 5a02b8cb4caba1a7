"""Whether a ratio drifts from one origin to the next, at equal ages."""

import numpy as np

from ratehouse_udfs.arrays import Floats, divide, positive_log, sum_origins
from ratehouse_udfs.reserving.triangles import Triangles


def yearly_drift(triangles: Triangles, values: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The slope of the logarithm on the origin's year, with a level for each age; and its standard error."""
    logs = positive_log(values)
    is_known = ~np.isnan(logs) & (weights > 0)
    weights = np.where(is_known, weights, 0)

    def centred(each: Floats) -> Floats:
        each = np.where(is_known, each, 0)
        return each - divide(sum_origins(weights * each), sum_origins(weights), 0)[:, None]

    x, y = centred((triangles.origins - triangles.origins[:, :1])[..., None] / 12), centred(logs)
    spread = (weights * x**2).sum(axis=(1, 2))
    slope = divide((weights * x * y).sum(axis=(1, 2)), np.where(spread > 1e-9 * weights.sum(axis=(1, 2)), spread, 0))
    freedom = is_known.sum(axis=(1, 2)) - is_known.any(axis=1).sum(axis=1) - 1
    squares = (weights * (y - slope[:, None, None] * x) ** 2).sum(axis=(1, 2))
    return slope, np.sqrt(divide(squares, np.maximum(freedom, 0) * spread))
