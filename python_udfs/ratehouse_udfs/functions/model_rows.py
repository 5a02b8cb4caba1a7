"""The records that a model is fitted on, from rows; and its fit, as rows."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import ndtr

from ratehouse_udfs.arrays import NORMAL_975, Floats, Integers, Texts
from ratehouse_udfs.choice.plain_models import PlainModels
from ratehouse_udfs.choice.rules import Forecasts
from ratehouse_udfs.functions.table_function import Block, Result, Rows, typed
from ratehouse_udfs.regression.counts import Counts
from ratehouse_udfs.regression.design import Factor
from ratehouse_udfs.regression.fit import Fit, Predictor
from ratehouse_udfs.regression.severity import Costs
from ratehouse_udfs.regression.trend import year_effects

MODEL_TABLES = {
    "fits": typed(
        string="model reason note",
        double="log_likelihood parameters aic bic deviance shape",
        boolean="converged selected",
    ),
    "coefficients": typed(
        string="model part factor level note", double="coefficient standard_error p_value lower_bound upper_bound"
    ),
    "steps": typed(string="model change", bigint="step", double="statistic"),
    "validation": typed(
        string="model scheme",
        double="deviance deviance_error mean_squared_error total_gap total_gap_lower total_gap_upper gini",
    ),
    "lift": typed(string="model scheme", bigint="decile", double="volume actual expected"),
}


def counts_of(rows: Rows, cell: Integers, cell_count: int) -> Counts:
    return Counts(
        cell=cell,
        count=rows["claim_count"].astype(float),
        exposure=rows["reported_exposure"] / rows["risks"],
        risks=rows["risks"].astype(float),
        fold=rows["fold"],
        year=rows["year"],
        bucket=rows["bucket"].astype(np.int64),
        cell_count=cell_count,
    )


def costs_of(rows: Rows, cell: Integers, cell_exposure: Floats) -> Costs:
    claims, total, squares, logs, squared_logs = (
        rows[name].astype(float) for name in ("claims", "total", "squares", "logs", "squared_logs")
    )
    return Costs(cell, rows["fold"], rows["year"], claims, total, squares, logs, squared_logs, cell_exposure)


def year_rows(counts: Counts, factors: Sequence[Factor], dispersion: float) -> Block:
    years, effects, errors, slope, level = year_effects(counts, factors)
    errors = errors * np.sqrt(dispersion)
    return {"year": years, "coefficient": effects, "standard_error": errors, "slope": slope, "at_year_0": level}


def skipped_rows(models: PlainModels) -> Iterator[Result]:
    return (("fits", {"model": name, "selected": False, "note": why}) for name, why in models.skipped.items())


def coefficient_rows(predictor: Predictor, inflation: float = 1) -> Iterator[Block]:
    """`inflation` multiplies the variance behind the interval; the standard error stays the model's own."""
    intercept = ("intercept", None, predictor.intercept, predictor.intercept_error, None)
    effects: list[tuple[str, Texts | None, Floats | float, Floats | float, Texts | None]] = [
        (each.factor.name, each.factor.levels, each.coefficients, each.standard_errors, each.notes)
        for each in predictor.effects
    ]
    for factor, levels, coefficients, errors, notes in [intercept, *effects]:
        spread = np.where(np.asarray(errors) > 0, errors, np.nan) * np.sqrt(inflation)
        yield {
            "factor": factor,
            "level": "intercept" if levels is None else levels,
            "coefficient": coefficients,
            "standard_error": errors,
            "p_value": 2 * ndtr(-np.abs(coefficients) / spread),
            "lower_bound": np.exp(np.minimum(coefficients - NORMAL_975 * spread, 700)),
            "upper_bound": np.exp(
                np.where(coefficients + NORMAL_975 * spread < 20, coefficients + NORMAL_975 * spread, np.nan)
            ),
            "note": notes,
        }


def fit_rows(
    fits: dict[str, Fit], selected: str, reason: str, observations: float, dispersion: float = 1
) -> Iterator[Result]:
    for model, fit in fits.items():
        yield (
            "fits",
            {
                "model": model,
                "log_likelihood": fit.log_likelihood,
                "parameters": fit.parameters,
                "aic": 2 * fit.parameters - 2 * fit.log_likelihood,
                "bic": np.log(observations) * fit.parameters - 2 * fit.log_likelihood,
                "deviance": fit.deviance,
                "shape": fit.shape,
                "converged": fit.converged,
                "selected": model == selected,
                "reason": reason if model == selected else None,
                "note": fit.note,
            },
        )
        for part, predictor in fit.parts.items():
            for block in coefficient_rows(predictor, fit.variance_inflation(dispersion)):
                yield "coefficients", {"model": model, "part": part, **block}
        for step, (change, statistic) in enumerate(fit.steps, 1):
            yield "steps", {"model": model, "step": step, "change": change, "statistic": statistic}


def validation_rows(forecasts: Forecasts) -> Iterator[Result]:
    for (model, scheme), forecast in forecasts.items():
        yield "validation", {"model": model, "scheme": scheme, **forecast.scores()}
        lift = dict(zip(("decile", "volume", "actual", "expected"), forecast.lift(), strict=True))
        yield "lift", {"model": model, "scheme": scheme, **lift}
