"""Functions that are kept for users' SQL. Each gives the tables of a fit as rows with a `kind`."""

from collections.abc import Iterator
from functools import wraps

from ratehouse_udfs.functions.bonus_malus import fit_scales
from ratehouse_udfs.functions.count_laws import fit_count_laws
from ratehouse_udfs.functions.credibility import fit_credibility
from ratehouse_udfs.functions.losses import fit_claim_sizes
from ratehouse_udfs.functions.options import Options
from ratehouse_udfs.functions.premiums import fit_annual_loss
from ratehouse_udfs.functions.table_function import Block, FitFunction, Rows, TableFunction, typed


def _with_kinds(name: str, fit: FitFunction, kinds: dict[str, str], **columns: str) -> TableFunction:
    @wraps(fit.run)
    def run(*arguments: Rows | Options) -> Iterator[Block]:
        return ({"kind": kinds[table], **block} for table, block in fit.run(*arguments))

    return TableFunction(f"ratehouse_{name}", typed(**columns), run, is_batched=False)


annual_loss = _with_kinds(
    "annual_loss",
    fit_annual_loss,
    {"quantiles": "quantile", "books": "book", "principles": "principle"},
    string="kind principle note",
    double="probability annual_loss normal_approximation mean standard_deviation normal_reserve exact_reserve safety",
)
claim_sizes = _with_kinds(
    "claim_sizes",
    fit_claim_sizes,
    {"quantiles": "quantile", "layers": "layer", "series": "series", "laws": "law", "tails": "pareto"},
    string="kind basis law note",
    bigint="claims_above",
    double=(
        "probability threshold share_of_claims share_of_cost mean_excess hill mu sigma scale shape mean distance "
        "p_value suggested_threshold observed_excess expected_excess amount frequency_factor severity_factor"
    ),
)
count_laws = _with_kinds(
    "count_laws",
    fit_count_laws,
    {"parameters": "parameter", "tests": "test", "classes": "class"},
    string="kind law method parameter note",
    double="value p a b heterogeneity log_likelihood chi_square p_value observed fitted",
    bigint="degrees_of_freedom claims",
    boolean="converged or_more",
)
scale_analysis = _with_kinds(
    "scale_analysis",
    fit_scales,
    {"levels": "level", "scales": "scale", "years": "year", "moves": "move"},
    string="kind scale note",
    bigint="level next_level claims year",
    boolean="is_entry or_more",
    double=(
        "relativity stationary_share norberg_relativity gilde_sundt_relativity plain_share plain_norberg_relativity "
        "poisson_share retention probability share frequency shape mean_relativity rsap poisson_rsap "
        "loimaranta_efficiency explained_variance best_explained_variance"
    ),
)
credibility = _with_kinds(
    "credibility",
    fit_credibility,
    {
        "parameters": "parameters",
        "known_shapes": "known",
        "comparisons": "comparison",
        "classes": "class",
        "formulas": "formula",
    },
    string="kind method estimator class formula note reason",
    double=(
        "collective within_variance between_variance between_classes k discount power pivot_frequency weight "
        "observed z premium "
        "intercept slope r_squared deviance score"
    ),
    bigint="parameters forecasts year",
    boolean="converged selected",
)
