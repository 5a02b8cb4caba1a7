"""Chain Ladder as it stood some diagonals ago, against what followed."""

from dataclasses import replace

import numpy as np

from ratehouse_udfs.arrays import Floats
from ratehouse_udfs.reserving.chain_ladder import chain_ladder
from ratehouse_udfs.reserving.triangles import Choices, Triangles


def backtest(triangles: Triangles, choices: Choices, diagonals: int) -> tuple[Floats, Floats]:
    """Actual and expected movement by origin, over the ages that then had a factor. NaN if there were none."""
    months = np.where(np.isnan(triangles.cumulative), -1, triangles.months)
    for _ in range(diagonals):
        months = np.where(months == months.max(axis=(1, 2), keepdims=True), -1, months)
    earlier = replace(triangles, cumulative=np.where(months < 0, np.nan, triangles.cumulative))
    # Factors picked by hand were picked with hindsight.
    fit = chain_ladder(earlier, replace(choices, selected_factors=np.nan, earned_share=1.0))

    reach = np.where(fit.is_used.any(axis=1), np.arange(1, months.shape[2]), 0).max(axis=1, initial=0)
    end = np.minimum(triangles.latest_age, reach[:, None])[..., None]
    start = np.where(end[..., 0] > earlier.latest_age, earlier.latest, np.nan)
    actual = np.take_along_axis(triangles.cumulative, end, axis=2)[..., 0] - start
    return actual, np.take_along_axis(fit.projected, end, axis=2)[..., 0] - start
