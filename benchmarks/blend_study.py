"""How `blend` did against real outcomes. Each insurer is scored with constants that were fitted on the others."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from ratehouse_udfs.arrays import Floats, divide
from ratehouse_udfs.reserving.blend import blend
from ratehouse_udfs.reserving.calibrated import calibrated_interval, standardised_errors
from ratehouse_udfs.reserving.chain_ladder import chain_ladder
from ratehouse_udfs.reserving.mack import mack
from ratehouse_udfs.reserving.triangles import by_shape

RECENCIES = (1.0, 0.8, 0.65, 0.5)


def blend_study(folder: Path) -> pd.DataFrame:
    """A row for each set of inputs. The constants in it are those fitted on every insurer."""
    cells = pd.read_csv(folder / "schedule_p_2007_both.csv").assign(nothing=np.nan)
    names, number = np.unique(cells.triangle, return_inverse=True)
    paid, incurred, premium, nothing = (
        next(by_shape(number, cells.origin.to_numpy() * 12, cells.age.to_numpy(), cells[name].to_numpy(float)))[1]
        for name in ("paid", "incurred", "premium", "nothing")
    )
    outcomes = pd.read_csv(folder / "schedule_p_2007_outcomes.csv", index_col="triangle").paid_later[names].to_numpy()
    company = np.array([name.split("/")[0] for name in names])
    is_other = company[:, None] != company
    fit = chain_ladder(paid)

    def scored(forecasts: Floats, errors: Floats) -> dict[str, float]:
        """Both are (candidate, triangle). The loss is smoother than the median error, so it picks more steadily."""
        loss = np.minimum(np.abs(np.log(np.maximum(forecasts / outcomes, 0.1))), 1)
        chosen, own = (is_other @ loss.T).argmin(axis=1), np.arange(len(names))
        standardised = standardised_errors(forecasts, errors, outcomes)
        quantiles = np.nanquantile(np.where(is_other, standardised[chosen], np.nan), [0.05, 0.95], axis=1)
        forecast = forecasts[chosen, own]
        low, high = calibrated_interval(forecast, errors[chosen, own], quantiles)
        best = loss.sum(axis=1).argmin()
        return {
            "median_error": np.median(np.abs(forecast / outcomes - 1)),
            "median_bias": np.median(forecast / outcomes - 1),
            "coverage": ((low <= outcomes) & (outcomes <= high)).mean(),
            "median_width": np.nanmedian(divide(high - low, np.abs(forecast))),
            "width_in_money": (high - low).sum() / outcomes.sum(),
            "recency": RECENCIES[best],
            **dict(zip(["lower", "upper"], np.quantile(standardised[best], [0.05, 0.95]), strict=True)),
        }

    scores = {"calibrated": scored(fit.reserves.sum(axis=1)[None], mack(fit).total_standard_error[None])}
    for name, (other, premiums) in {
        "paid, incurred and premium": (incurred, premium),
        "paid and incurred": (incurred, nothing),
        "paid and premium": (nothing, premium),
        "paid": (nothing, nothing),
    }.items():
        blends = [blend(fit, chain_ladder(other), premiums.cumulative[..., 0], recency) for recency in RECENCIES]
        scores[name] = scored(
            np.array([each.to_last_age.sum(axis=1) for each in blends]), np.array([each.error for each in blends])
        )
    return pd.DataFrame(scores).T


if __name__ == "__main__":
    print(blend_study(Path(sys.argv[1])).round(3).to_string())
