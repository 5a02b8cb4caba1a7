"""Count laws. A group is a coverage: its histogram of contract-years by claim count and exposure."""

from collections.abc import Iterator

import numpy as np

from ratehouse_udfs.arrays import distinct_rows, divide, sum_by
from ratehouse_udfs.count_laws import fitting
from ratehouse_udfs.count_laws.hofmann import Hofmann
from ratehouse_udfs.functions.table_function import Result, Rows, fit_function, typed
from ratehouse_udfs.notes import joined, noted
from ratehouse_udfs.options import Options

METHODS = {"moments": fitting.by_moments, "maximum_likelihood": fitting.by_maximum_likelihood}
# The recursion costs the square of the largest count. Leaving risks out by their exposure biases nothing.
MOST_EXPECTED_CLAIMS, MOST_CLAIMS = 8, 200
COUNT_LAW_TABLES = {
    "parameters": typed(string="law method parameter note", double="value"),
    "tests": typed(
        string="law method note",
        double="p a b heterogeneity log_likelihood chi_square p_value",
        bigint="degrees_of_freedom",
        boolean="converged",
    ),
    "classes": typed(string="law method", bigint="claims", boolean="or_more", double="observed fitted"),
}


def _parameters(name: str, law: Hofmann) -> dict[str, float]:
    return {
        "poisson": {"mean": law.p},
        "negative_binomial": {"shape": float(divide(law.p, law.b)), "rate": float(divide(1, law.b))},
        "poisson_inverse_gaussian": {"p": law.p, "b": law.b},
        "hofmann": {"p": law.p, "a": law.a, "b": law.b},
    }[name]


@fit_function(COUNT_LAW_TABLES)
def fit_count_laws(histogram: Rows, options: Options) -> Iterator[Result]:
    if not len(histogram) or not histogram["claim_count"].any():
        return
    rows = histogram.sorted_by("bucket", "claim_count")
    _, bucket = distinct_rows(rows["bucket"])
    # Single precision hides the last bits of a sum, which differ between engines and would steer the optimiser.
    exposure = (sum_by(bucket, rows["exposure"]) / sum_by(bucket, rows["risks"])).astype(np.float32).astype(float)
    whole = fitting.Histogram(rows["claim_count"], exposure[bucket], rows["risks"].astype(float))
    is_small = whole.exposure * fitting.by_moments(whole, "poisson").law.p <= MOST_EXPECTED_CLAIMS
    small = fitting.Histogram(whole.counts[is_small], whole.exposure[is_small], whole.risks[is_small])

    for name, a in fitting.LAWS.items():
        data = whole if a == 1 else small
        for method, fit_law in METHODS.items():
            key = {"law": name, "method": method}
            if not data.counts.any() or (a != 1 and data.counts.max() > MOST_CLAIMS):
                names = list(_parameters(name, Hofmann(1, 1, 1)))
                yield "parameters", {**key, "parameter": names, "note": noted("counts_too_large")}
                continue
            fit = fit_law(data, name)
            left_out = round(whole.risks.sum() - data.risks.sum())
            notes = [fit.note, noted("largest_left_out", count=left_out) if left_out else None]
            note, parameters = joined(*notes), _parameters(name, fit.law)
            observed, fitted = fitting.classes(data, fit.law)
            test = fitting.chi_square(observed, fitted, len(parameters))
            yield (
                "parameters",
                {
                    **key,
                    "parameter": list(parameters),
                    "value": list(parameters.values()),
                    "note": note,
                },
            )
            yield (
                "tests",
                {
                    **key,
                    "p": fit.law.p,
                    "a": fit.law.a,
                    "b": fit.law.b,
                    "note": note,
                    "heterogeneity": fit.law.heterogeneity,
                    "log_likelihood": data.log_likelihood(fit.law),
                    "converged": fit.converged,
                    **dict(zip(("chi_square", "degrees_of_freedom", "p_value"), test, strict=True)),
                },
            )
            claims = np.arange(len(observed))
            yield (
                "classes",
                {
                    **key,
                    "claims": claims,
                    "or_more": claims == claims[-1],
                    "observed": observed,
                    "fitted": fitted,
                },
            )
