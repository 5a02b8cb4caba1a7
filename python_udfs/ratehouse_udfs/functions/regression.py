"""The plain models alone, on cells with text levels, as rows of several kinds.

The project's own models call `tariff_models`. These two functions are public names, kept for users' SQL.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ratehouse_udfs.functions import model_rows, plain_models
from ratehouse_udfs.functions.options import Options
from ratehouse_udfs.functions.plain_models import PlainModels
from ratehouse_udfs.functions.table_function import Block, Result, Rows, table_function
from ratehouse_udfs.regression.design import Factor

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


def factors_of(cells: Rows, names: Sequence[str], options: Options) -> list[Factor]:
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
    counts = plain_models.counts_of(rows, np.searchsorted(cells["cell_id"], rows["cell_id"]), len(cells))
    factors = {factor.name: factor for factor in factors_of(cells, options["factors"], options)}
    specification = plain_models.specification_of(factors, options)
    models = plain_models.plain_frequency(counts, specification, options)
    selected, reason = model_rows.choose(models.fits, models.forecasts, options["frequency_model"])
    yield from _with_kinds(model_rows.fit_rows(models.fits, selected, reason, counts.risks.sum(), counts.dispersion))
    yield from _validation(models, plain_models.average_forecasts(counts))

    fit = models.fits[selected]
    table = plain_models.main_effects(fit, counts, specification)
    for block in model_rows.coefficient_rows(table, fit.variance_inflation(counts.dispersion)):
        yield {"kind": "relativity", **block}
    adjustments = np.round(fit.rates / np.exp(table.by_cell(len(cells))), 12)
    yield {"kind": "cell", "cell_id": cells["cell_id"], "rate": adjustments}
    yield from _with_kinds([("year", plain_models.year_rows(counts, specification.factors, counts.dispersion))])
    for year, rates in plain_models.known_rates(counts, specification.factors):
        exposed = plain_models.exposure_in(counts, year) > 0
        yield {"kind": "known", "year": year, "cell_id": cells["cell_id"][exposed], "rate": rates[exposed]}


@table_function(False, **COLUMNS)
def severity_models(cells: Rows, sums: Rows, options: Options) -> Iterator[Block]:
    if not len(sums):
        return
    cells, sums = cells.sorted_by("cell_id"), sums.sorted_by("cell_id", "year", "fold")
    costs = plain_models.costs_of(sums, np.searchsorted(cells["cell_id"], sums["cell_id"]), cells["exposure"])
    models = plain_models.plain_severity(costs, factors_of(cells, options["severity_factors"], options))
    selected, reason = model_rows.choose(models.fits, models.forecasts, options["severity_model"])
    yield from _with_kinds(model_rows.fit_rows(models.fits, selected, reason, costs.claims.sum()))
    yield from _validation(models, plain_models.average_forecasts(costs))
    for block in model_rows.coefficient_rows(models.fits[selected].parts["mean"]):
        yield {"kind": "relativity", **block}
    yield {"kind": "cell", "cell_id": cells["cell_id"], "rate": 1.0}


def _validation(models: PlainModels, average: model_rows.Forecasts) -> Iterator[Block]:
    return _with_kinds([*models.skipped_rows(), *model_rows.validation_rows(models.forecasts | average)])


def _with_kinds(results: Iterable[Result]) -> Iterator[Block]:
    for table, block in results:
        yield {"kind": KINDS.get(table, table)} | {SHARED_COLUMNS.get(key, key): each for key, each in block.items()}
