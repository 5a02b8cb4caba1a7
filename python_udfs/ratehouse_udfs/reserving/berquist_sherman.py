"""Berquist and Sherman (1977): past diagonals, restated as if claims had always been handled as they are now."""

from dataclasses import replace

import numpy as np

from ratehouse_udfs.arrays import Floats, divide, positive_log, sum_origins
from ratehouse_udfs.reserving.triangles import Triangles


def at_present_case_reserves(
    incurred: Triangles, paid: Floats, open_claims: Floats, trend: Floats | float
) -> Triangles:
    """Each age takes its latest average case reserve, deflated by `trend` a year. An age with none open stays."""
    is_latest = incurred.years_old == 0
    known = is_latest & (open_claims > 0) & ~np.isnan(incurred.cumulative - paid)
    average = divide(sum_origins(incurred.cumulative - paid, known), sum_origins(open_claims, known))
    restated = paid + open_claims * average[:, None] / (1 + np.reshape(trend, (-1, 1, 1))) ** incurred.years_old
    return replace(incurred, cumulative=np.where(np.isnan(restated) | is_latest, incurred.cumulative, restated))


def at_present_settlement_rates(paid: Triangles, closed: Floats, ultimate_counts: Floats) -> Triangles:
    """Each age takes its latest share of claims closed. Payments are exponential between an origin's own cells."""
    is_latest = paid.years_old == 0
    counts = np.broadcast_to(ultimate_counts[..., None], closed.shape)
    known = is_latest & (counts > 0) & ~np.isnan(closed)
    wanted = counts * divide(sum_origins(closed, known), sum_origins(counts, known))[:, None]

    passed = (closed[:, :, None, :] <= wanted[..., None]).sum(axis=3) + np.isnan(closed).argmin(axis=2)[..., None]
    lower = np.clip(passed - 1, 0, np.maximum(paid.latest_age - 1, 0)[..., None])
    upper = np.minimum(lower + 1, paid.latest_age[..., None])
    (low_count, high_count), (low, high) = (
        [np.take_along_axis(values, end, axis=2) for end in (lower, upper)]
        for values in (closed, positive_log(paid.cumulative))
    )
    # No further than one more step past the origin's own cells.
    way = np.clip(divide(wanted - low_count, high_count - low_count), -1, 2)
    restated = np.exp(low + way * (high - low))
    return replace(
        paid, cumulative=np.where(np.isnan(restated + paid.cumulative) | is_latest, paid.cumulative, restated)
    )
