"""Validates a list of models, and chooses one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from ratehouse_udfs.arrays import Floats
from ratehouse_udfs.notes import Note, noted
from ratehouse_udfs.regression import validation
from ratehouse_udfs.regression.fit import Fit
from ratehouse_udfs.regression.validation import Experience, Forecast

Forecasts = dict[tuple[str, str], Forecast]
"""By model and scheme."""
# A few folds measure their own noise badly, so to replace the smooth model takes this much deviance too.
CLEAR_ERRORS, CLEAR_GAIN = 3, 10


def validate(data: Experience, rates_of: Mapping[str, Callable[[Experience], Floats]]) -> Forecasts:
    schemes = {"folds": validation.by_fold(data), "last_year": validation.last_year(data)}
    forecasts = {
        (model, scheme): validation.forecast(data, rates, splits)
        for model, rates in rates_of.items()
        for scheme, splits in schemes.items()
    }
    return {key: forecast for key, forecast in forecasts.items() if forecast}


def choose(
    fits: dict[str, Fit], forecasts: Forecasts, forced: str, errors: int = 1, least_gain: float = 1
) -> tuple[str, Note]:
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
    if gain.sum() > max(errors * held[default].error_of_total(gain), least_gain):
        return best, noted("clearly_lowest_deviance", models=len(held), errors=errors)
    return default, noted("nearly_lowest_deviance", errors=errors, best=best)


@dataclass(frozen=True)
class Needs:
    """What a book asks for that only the smooth model gives."""

    has_rules: bool
    has_confounding: Callable[[], bool]


def choose_tariff(
    fits: dict[str, Fit], readable: list[str], forecasts: Forecasts, forced: str, needs: Needs
) -> tuple[str, Note]:
    """The first model is the smooth one. Unless it is forced, another must read as tables of one and two factors."""
    smooth = next(iter(fits))
    if forced == "auto" and needs.has_rules:
        return smooth, noted("only_ruled_model")
    if forced == "auto" and len(fits) == 1:
        return smooth, noted("only_fitted_model")
    if forced == "auto" and needs.has_confounding():
        return smooth, noted("only_controlled_model")
    candidates = {name: fit for name, fit in fits.items() if name in (smooth, forced, *readable)}
    return choose(candidates, forecasts, forced, CLEAR_ERRORS, CLEAR_GAIN)
