"""The SQL functions that no model calls. They are kept for users' SQL, as thin names over the kernels."""

from collections.abc import Iterable, Iterator, Sequence
from functools import wraps

import numpy as np

from ratehouse_udfs.choice import plain_models
from ratehouse_udfs.choice.plain_models import PlainModels
from ratehouse_udfs.choice.rules import Forecasts, choose
from ratehouse_udfs.functions import model_rows, triangle_tables
from ratehouse_udfs.functions.bonus_malus import fit_scales
from ratehouse_udfs.functions.count_laws import fit_count_laws
from ratehouse_udfs.functions.credibility import fit_credibility
from ratehouse_udfs.functions.losses import fit_claim_sizes
from ratehouse_udfs.functions.number_steps import step_rows
from ratehouse_udfs.functions.premiums import fit_annual_loss
from ratehouse_udfs.functions.reserve_methods import METHODS, PERCENTILES
from ratehouse_udfs.functions.reserving import BACKTESTS, CHECKS, COMPLETED, FACTORS
from ratehouse_udfs.functions.risk_classes import named_classes
from ratehouse_udfs.functions.table_function import (
    Block,
    FitFunction,
    Result,
    Rows,
    TableFunction,
    table_function,
    typed,
)
from ratehouse_udfs.functions.triangle_rows import batches
from ratehouse_udfs.options import Options
from ratehouse_udfs.regression.design import Factor
from ratehouse_udfs.smooth import steps


def _with_kinds(name: str, fit: FitFunction, kinds: dict[str, str], **columns: str) -> TableFunction:
    """The tables of a fit, as rows with a `kind`."""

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


@table_function(
    batched=True,
    string="method note",
    bigint="origin_month",
    double=f"latest earned_share reserve standard_error one_year_error {' '.join(PERCENTILES)}",
)
def reserves(cells: Rows, choices: Rows, options: Options) -> Iterator[Block]:
    """A total has no origin."""
    names = options.get("methods", ["chain_ladder", "expected_loss", "bootstrap"])
    for batch in batches(cells, choices):
        for name in [*names, *["calibrated"] * ("chain_ladder" in names)]:
            yield from (block for table, block in METHODS[name][0](batch, options) if table != "parameters")


@table_function(True, **FACTORS)
def development_factors(cells: Rows, choices: Rows, options: Options) -> Iterator[Block]:
    return (block for batch in batches(cells, choices) for block in triangle_tables.factor_rows(batch, options))


@table_function(True, **COMPLETED)
def completed_triangles(cells: Rows, choices: Rows, options: Options) -> Iterator[Block]:
    return (block for batch in batches(cells, choices) for block in triangle_tables.completed_rows(batch, options))


@table_function(True, **CHECKS)
def reserving_checks(cells: Rows, choices: Rows, options: Options) -> Iterator[Block]:
    return (block for batch in batches(cells, choices) for block in triangle_tables.check_rows(batch, options))


@table_function(True, **BACKTESTS)
def reserve_backtests(cells: Rows, choices: Rows, options: Options) -> Iterator[Block]:
    return (block for batch in batches(cells, choices) for block in triangle_tables.backtest_rows(batch, options))


@table_function(string="level", double="lower_bound upper_bound")
def number_steps(values: Rows, options: Options) -> Iterator[Block]:
    values = values.sorted_by("number")
    yield step_rows(values["number"], values["value"], steps.cuts(values["number"], values["exposure"]))


@table_function(bigint="cell_id", string="class rule")
def risk_classes(cells: Rows, options: Options) -> Iterator[Block]:
    if not len(cells):
        return
    cells = cells.sorted_by("cell_id")
    for rule, name, members in named_classes(
        _factors_of(cells, options["factors"], options), cells["exposure"], options
    ):
        yield {"cell_id": cells["cell_id"][members], "class": name, "rule": rule}


# The plain models alone, on cells with text levels.
COLUMNS = {
    "string": "kind model part factor level scheme note reason",
    "bigint": "cell_id year step",
    "boolean": "converged selected",
    "double": (
        "coefficient standard_error p_value lower_bound upper_bound log_likelihood parameters aic bic deviance shape "
        "deviance_error mean_squared_error total_gap total_gap_lower total_gap_upper gini volume actual expected rate"
    ),
}
KINDS = {"fits": "fit", "coefficients": "coefficient", "steps": "step"}
SHARED_COLUMNS = {"change": "note", "statistic": "deviance", "decile": "step", "slope": "rate", "at_year_0": "expected"}


def _factors_of(cells: Rows, names: Sequence[str], options: Options) -> list[Factor]:
    numbers = [options["tariff_factors"].index(name) + 1 for name in names]
    return [
        Factor.of(name, cells[f"level_{number}"], cells[f"rank_{number}"].astype(float))
        for name, number in zip(names, numbers, strict=True)
    ]


@table_function(False, **COLUMNS)
def frequency_models(cells: Rows, histogram: Rows, options: Options) -> Iterator[Block]:
    if not len(histogram) or not histogram["claim_count"].any():
        return
    cells, rows = cells.sorted_by("cell_id"), histogram.sorted_by("cell_id", "year", "fold", "claim_count", "bucket")
    counts = model_rows.counts_of(rows, np.searchsorted(cells["cell_id"], rows["cell_id"]), len(cells))
    factors = {factor.name: factor for factor in _factors_of(cells, options["factors"], options)}
    specification = plain_models.specification_of(factors, options)
    models = plain_models.plain_frequency(counts, specification, options)
    selected, reason = choose(models.fits, models.forecasts, options["frequency_model"])
    yield from _as_kinds(model_rows.fit_rows(models.fits, selected, reason, counts.risks.sum(), counts.dispersion))
    yield from _validation(models, plain_models.average_forecasts(counts))

    fit = models.fits[selected]
    table = plain_models.main_effects(fit, counts, specification)
    for block in model_rows.coefficient_rows(table, fit.variance_inflation(counts.dispersion)):
        yield {"kind": "relativity", **block}
    adjustments = np.round(fit.rates / np.exp(table.by_cell(len(cells))), 12)
    yield {"kind": "cell", "cell_id": cells["cell_id"], "rate": adjustments}
    yield from _as_kinds([("year", model_rows.year_rows(counts, specification.factors, counts.dispersion))])
    for year, rates in plain_models.known_rates(counts, specification.factors):
        exposed = plain_models.exposure_in(counts, year) > 0
        yield {"kind": "known", "year": year, "cell_id": cells["cell_id"][exposed], "rate": rates[exposed]}


@table_function(False, **COLUMNS)
def severity_models(cells: Rows, sums: Rows, options: Options) -> Iterator[Block]:
    if not len(sums):
        return
    cells, sums = cells.sorted_by("cell_id"), sums.sorted_by("cell_id", "year", "fold")
    costs = model_rows.costs_of(sums, np.searchsorted(cells["cell_id"], sums["cell_id"]), cells["exposure"])
    models = plain_models.plain_severity(costs, _factors_of(cells, options["severity_factors"], options))
    selected, reason = choose(models.fits, models.forecasts, options["severity_model"])
    yield from _as_kinds(model_rows.fit_rows(models.fits, selected, reason, costs.claims.sum()))
    yield from _validation(models, plain_models.average_forecasts(costs))
    for block in model_rows.coefficient_rows(models.fits[selected].parts["mean"]):
        yield {"kind": "relativity", **block}
    yield {"kind": "cell", "cell_id": cells["cell_id"], "rate": 1.0}


def _validation(models: PlainModels, average: Forecasts) -> Iterator[Block]:
    return _as_kinds([*model_rows.skipped_rows(models), *model_rows.validation_rows(models.forecasts | average)])


def _as_kinds(results: Iterable[Result]) -> Iterator[Block]:
    for table, block in results:
        yield {"kind": KINDS.get(table, table)} | {SHARED_COLUMNS.get(key, key): each for key, each in block.items()}
