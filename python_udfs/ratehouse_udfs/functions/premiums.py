"""The annual loss. A group is a coverage: its expected claims, and a histogram of claim costs."""

from collections.abc import Iterator

import numpy as np
from scipy.special import ndtri

from ratehouse_udfs.arrays import first_reason
from ratehouse_udfs.functions.table_function import Result, Rows, fit_function, typed
from ratehouse_udfs.notes import noted
from ratehouse_udfs.options import Options
from ratehouse_udfs.premiums.annual_loss import AnnualLoss
from ratehouse_udfs.premiums.principles import safety_loadings

PROBABILITIES = [0.005, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 0.995, 0.999]
ANNUAL_LOSS_TABLES = {
    "quantiles": typed(double="probability annual_loss normal_approximation"),
    "books": typed(double="mean standard_deviation normal_reserve exact_reserve"),
    "principles": typed(string="principle note", double="safety mean"),
}


@fit_function(ANNUAL_LOSS_TABLES)
def fit_annual_loss(book: Rows, sizes: Rows, options: Options) -> Iterator[Result]:
    pure_premium, relative_variance, safety = (
        float(book[name][0]) for name in ("pure_premium", "relative_variance", "safety")
    )
    if not len(sizes) or sizes["cost"].sum() <= 0:
        return
    sizes = sizes.sorted_by("bucket")
    probabilities = sizes["claims"] / sizes["claims"].sum()
    costs, capped_costs = sizes["cost"] / sizes["claims"], sizes["capped_cost"] / sizes["claims"]
    # Claims that count in no frequency cost money too, so their number comes from the premium.
    claims = pure_premium / (probabilities @ costs)
    whole, capped = (
        AnnualLoss(claims, relative_variance * claims**2, each, probabilities) for each in (costs, capped_costs)
    )

    ruin = options["ruin_probability"]
    levels = np.unique([*PROBABILITIES, round(1 - ruin, 12)])
    quantiles, spread = whole.quantiles(levels), np.sqrt(whole.variance)
    worst = quantiles[np.argmin(np.abs(levels - (1 - ruin)))]
    yield (
        "quantiles",
        {
            "probability": levels,
            "annual_loss": quantiles,
            "normal_approximation": whole.mean + ndtri(levels) * spread,
        },
    )
    yield (
        "books",
        {
            "mean": whole.mean,
            "standard_deviation": spread,
            "normal_reserve": whole.normal_reserve(ruin),
            "exact_reserve": worst - whole.mean,
        },
    )

    aversion = options["risk_aversion"] if options["risk_aversion"] is not None else 0.01 / np.abs(capped_costs).max()
    loadings = safety_loadings(whole, capped, safety, aversion, options["safety_deviations"], worst)
    values = np.array(list(loadings.values()))
    note = first_reason((np.isnan(values), noted("no_such_premium")))
    yield "principles", {"principle": list(loadings), "safety": values, "mean": whole.mean, "note": note}
