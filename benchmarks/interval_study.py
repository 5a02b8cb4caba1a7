"""How 90% reserve intervals held on real outcomes. Each insurer is scored with quantiles taken from the others."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from ratehouse_udfs.arrays import NORMAL_95, Floats
from ratehouse_udfs.reserving.bootstrap import bootstrap
from ratehouse_udfs.reserving.calibrated import calibrated_interval, standardised_errors
from ratehouse_udfs.reserving.chain_ladder import chain_ladder
from ratehouse_udfs.reserving.mack import mack
from ratehouse_udfs.reserving.triangles import by_shape


def interval_study(folder: Path) -> tuple[dict[str, dict[str, float]], tuple[Floats, Floats, Floats]]:
    """Scores by method, and each triangle's reserve, Mack error and outcome."""
    cells = pd.read_csv(folder / "schedule_p_2007.csv")
    names, number = np.unique(cells.triangle, return_inverse=True)
    ((_, triangles),) = by_shape(
        number, cells.origin.to_numpy() * 12, cells.age.to_numpy(), cells.cumulative.to_numpy(float)
    )
    outcomes = (
        pd.read_csv(folder / "schedule_p_2007_outcomes.csv", index_col="triangle").paid_later[names].to_numpy(float)
    )
    fit = chain_ladder(triangles)
    reserves, errors = fit.reserves.sum(axis=1), mack(fit).total_standard_error
    company = np.array([name.split("/")[0] for name in names])

    def from_others(values: Floats) -> Floats:
        return np.array([np.quantile(values[company != own], [0.05, 0.95]) for own in company]).T

    draws = [bootstrap(fit, position, 2000, np.random.default_rng(position)) for position in range(len(names))]
    intervals = {
        "mack": (reserves - NORMAL_95 * errors, reserves + NORMAL_95 * errors),
        "bootstrap": np.array([np.percentile(each.sum(axis=0), [5, 95]) for each in draws]).T,
        "mack_quantiles": reserves + from_others((outcomes - reserves) / errors) * errors,
        "calibrated": calibrated_interval(
            reserves, errors, from_others(standardised_errors(reserves, errors, outcomes))
        ),
    }
    scores = {}
    for method, (low, high) in intervals.items():
        # Gneiting and Raftery's interval score: the width, and 20 times any miss.
        score = high - low + 20 * (np.maximum(low - outcomes, 0) + np.maximum(outcomes - high, 0))
        scores[method] = {
            "coverage": ((low <= outcomes) & (outcomes <= high)).mean(),
            "median_width": np.median((high - low) / np.abs(reserves)),
            "score": (score / (np.abs(reserves) + errors)).mean(),
            "score_in_money": score.sum() / reserves.sum(),
        }
    return scores, (reserves, errors, outcomes)


if __name__ == "__main__":
    print(pd.DataFrame(interval_study(Path(sys.argv[1]))[0]).T.round(3))
