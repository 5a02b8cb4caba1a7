"""Validates a list of models, chooses one, and states all of it as rows."""

from collections.abc import Callable, Iterator, Mapping

import numpy as np
from scipy.special import ndtr

from ratehouse_udfs.arrays import NORMAL_975, Floats, Texts
from ratehouse_udfs.functions.table_function import Block, Result, typed
from ratehouse_udfs.notes import noted
from ratehouse_udfs.regression import validation
from ratehouse_udfs.regression.fit import Fit, Predictor
from ratehouse_udfs.regression.validation import Experience, Forecast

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
Forecasts = dict[tuple[str, str], Forecast]
"""By model and scheme."""


def validate(data: Experience, rates_of: Mapping[str, Callable[[Experience], Floats]]) -> Forecasts:
    schemes = {"folds": validation.by_fold(data), "last_year": validation.last_year(data)}
    forecasts = {
        (model, scheme): validation.forecast(data, rates, splits)
        for model, rates in rates_of.items()
        for scheme, splits in schemes.items()
    }
    return {key: forecast for key, forecast in forecasts.items() if forecast}


def choose(fits: dict[str, Fit], forecasts: Forecasts, forced: str, errors: int = 1) -> tuple[str, str]:
    """The first model is the safe default. Another replaces it only by beating it beyond the noise between folds."""
    default = next(iter(fits))
    if forced != "auto":
        return (forced, noted("forced")) if forced in fits else (default, noted("forced_model_failed", model=forced))
    held = {model: each for (model, scheme), each in forecasts.items() if scheme == "folds" and model in fits}
    if default not in held or len(np.unique(held[default].fold)) < 2:
        return default, noted("unvalidated_choice")
    best = min(
        (model for model in held if fits[model].converged or model == default),
        key=lambda model: round(held[model].deviance.sum(), 5),
    )
    flat = forecasts.get(("average", "folds"))
    beats_flat = flat is None or round(flat.deviance.sum() - held[best].deviance.sum(), 5) > 0
    if not beats_flat:
        return default, noted("none_beats_flat", models=len(held))
    if best == default:
        return default, noted("lowest_deviance", models=len(held))
    gain = held[default].deviance - held[best].deviance
    if gain.sum() > max(errors * held[default].error_of_total(gain), 1):
        return best, noted("clearly_lowest_deviance", models=len(held), errors=errors)
    return default, noted("nearly_lowest_deviance", errors=errors, best=best)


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
