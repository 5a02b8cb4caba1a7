"""Claim sizes. A group is a coverage: its distinct positive as-if costs, each with its number of claims."""

from collections.abc import Iterator

import numpy as np
from scipy.special import gammainc, kolmogorov, ndtr

from ratehouse_udfs.arrays import Floats, first_reason
from ratehouse_udfs.functions.table_function import Block, Result, Rows, fit_function, typed
from ratehouse_udfs.losses import layers, pareto, series
from ratehouse_udfs.notes import noted
from ratehouse_udfs.options import Options
from ratehouse_udfs.regression.severity import Costs, gamma

PROBABILITIES = np.array([0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975, 0.99, 0.995, 0.999])
MOST_CLAIMS = 5_000_000
CLAIM_SIZE_TABLES = {
    "quantiles": typed(string="basis", double="probability amount"),
    "series": typed(
        string="basis", bigint="claims_above", double="threshold share_of_claims share_of_cost mean_excess hill"
    ),
    "laws": typed(string="law", double="mu sigma shape scale mean distance p_value"),
    "tails": typed(
        string="basis note",
        bigint="claims_above",
        double="threshold suggested_threshold scale shape distance observed_excess expected_excess",
    ),
    "layers": typed(string="basis note", double="amount frequency_factor severity_factor"),
}


@fit_function(CLAIM_SIZE_TABLES)
def fit_claim_sizes(sizes: Rows, thresholds: Rows, options: Options) -> Iterator[Result]:
    if not len(sizes):
        return
    sizes = sizes.sorted_by("cost")
    # Only policy rows that each sum very many claims pass this bound; their averages then stand for them.
    claims = sizes["claims"] if sizes["claims"].sum() <= max(MOST_CLAIMS, 2 * len(sizes)) else 1
    costs = np.repeat(sizes["cost"], claims)
    for basis, quantiles in (("number", series.quantiles_in_number), ("cost", series.quantiles_in_cost)):
        yield (
            "quantiles",
            {
                "basis": basis,
                "probability": PROBABILITIES,
                "amount": quantiles(costs, PROBABILITIES),
            },
        )
    yield from _series_rows(costs)
    yield from _law_rows(costs)
    yield (
        "tails",
        _pareto_row(costs, float(thresholds["threshold"][0]) if len(thresholds) else np.nan, options["policy_limit"]),
    )

    deductibles, limits = (
        np.unique(np.array(each, dtype=float)) for each in (options["deductibles"], options["limits"])
    )
    frequency, severity = layers.deductible_factors(costs, deductibles, options["current_deductible"])
    note = first_reason(
        (np.isnan(frequency), noted("unconverged_lognormal")),
        (deductibles < options["current_deductible"], noted("from_lognormal")),
    )
    yield (
        "layers",
        {
            "basis": "deductible",
            "amount": deductibles,
            "frequency_factor": frequency,
            "severity_factor": severity,
            "note": note,
        },
    )
    note = first_reason((limits >= costs[-1], noted("limit_not_reached")))
    yield (
        "layers",
        {
            "basis": "limit",
            "amount": limits,
            "frequency_factor": 1,
            "severity_factor": layers.limit_factors(costs, limits),
            "note": note,
        },
    )


def _series_rows(costs: Floats) -> Iterator[Result]:
    ranks = np.unique(series.ROUND_NUMBERS[len(costs) > series.ROUND_NUMBERS].astype(np.int64))
    amounts = series.ROUND_NUMBERS[(costs[0] <= series.ROUND_NUMBERS) & (costs[-1] > series.ROUND_NUMBERS)]
    for basis, thresholds, above in (
        ("rank", costs[-1 - ranks], ranks),
        ("amount", amounts, series.count_above(costs, amounts)),
    ):
        yield (
            "series",
            {
                "basis": basis,
                "threshold": thresholds,
                "claims_above": above,
                "share_of_claims": above / len(costs),
                "share_of_cost": series.sum_of_top(costs, above) / costs.sum(),
                "mean_excess": series.mean_excess(costs, thresholds),
                "hill": series.hill(costs, above),
            },
        )


def _law_rows(costs: Floats) -> Iterator[Result]:
    logs, nothing = np.log(costs), np.zeros(1, dtype=np.int64)
    if logs.std() < 1e-3:
        return
    mu, sigma = logs.mean(), logs.std()
    sums = np.array([[len(costs)], [costs.sum()], [costs @ costs], [logs.sum()], [logs @ logs]])
    shape = gamma(Costs(nothing, nothing, nothing, *sums, np.ones(1)), []).shape  # type: ignore[call-arg]
    for law, parameters, probabilities in (
        ("lognormal", {"mu": mu, "sigma": sigma, "mean": np.exp(mu + sigma**2 / 2)}, ndtr((logs - mu) / sigma)),
        (
            "gamma",
            {"shape": shape, "scale": costs.mean() / shape, "mean": costs.mean()},
            gammainc(shape, costs * shape / costs.mean()),
        ),
    ):
        distance = series.kolmogorov_smirnov(probabilities)
        yield (
            "laws",
            {
                "law": law,
                **parameters,
                "distance": distance,
                "p_value": kolmogorov(distance * np.sqrt(len(costs))),
            },
        )


def _pareto_row(costs: Floats, given: float, limit: float) -> Block:
    suggested = pareto.suggested_threshold(costs)
    threshold = suggested if np.isnan(given) else given
    excess = costs[costs > threshold] - threshold
    row = {"basis": "suggested" if np.isnan(given) else "given", "threshold": threshold}
    row |= {"suggested_threshold": suggested, "claims_above": len(excess), "observed_excess": excess.sum()}
    if (fit := pareto.fit_pareto(excess)) is None:
        return row | {"note": noted("no_pareto_fit", claims=pareto.FEWEST_EXCESSES)}
    expected = len(excess) * fit.limited_mean(max(limit - threshold, 0))
    note = noted("unbounded_mean") if fit.shape >= 1 else None
    return row | {
        "scale": fit.scale,
        "shape": fit.shape,
        "distance": fit.distance(excess),
        "expected_excess": expected,
        "note": note,
    }
