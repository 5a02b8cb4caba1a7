"""The boosted models that the tariff is set against. Frequency and pure premium are per vehicle-year."""

import json
import time
from collections.abc import Callable
from dataclasses import dataclass

import lightgbm
import numpy as np
import pandas as pd
import polars as pl
from t_boost import TBoostRegressor

from benchmarks.scores import TWEEDIE_POWER, observed

OBJECTIVES = {"frequency": "poisson", "severity": "gamma", "pure_premium": "tweedie"}


@dataclass(frozen=True)
class Forecast:
    rates: np.ndarray
    seconds: float
    rows: int | None = None
    """Of its tables, if it has any."""
    predicting: float = 0
    """The seconds that the forecast took, where `seconds` are those of the fit."""


def _columns(factors: list[str]) -> list[str]:
    return ",".join(factors).replace("postcode", "latitude,longitude").split(",")


def tuned_lightgbm(fitting: pd.DataFrame, test: pd.DataFrame, factors: list[str], target: str) -> Forecast:
    start, factors = time.perf_counter(), _columns(factors)
    features = pd.concat([fitting[factors], test[factors]])
    features = features.astype(
        {name: "category" for name in factors if not pd.api.types.is_numeric_dtype(features[name])}
    )
    outcome, units = observed(fitting, target)
    used = (units > 0).to_numpy()
    fold = pd.factorize(fitting.contract_id[used])[0] % 5
    folds = [(np.flatnonzero(fold != each), np.flatnonzero(fold == each)) for each in range(5)]
    shared = {
        "objective": OBJECTIVES[target],
        "tweedie_variance_power": TWEEDIE_POWER,
        "learning_rate": 0.05,
        "min_data_in_leaf": 100,
        "bagging_fraction": 0.7,
        "bagging_freq": 1,
        "seed": 1,
        "verbose": -1,
    }
    # Trees overfit a category of hundreds of levels, so they are also tried without it.
    fewer = tuple(name for name in factors if features[name].dtype != "category" or features[name].nunique() <= 100)
    tried = []
    for columns in map(list, dict.fromkeys([tuple(factors), fewer])):
        data = lightgbm.Dataset(
            features[columns][: len(fitting)][used], outcome[used], weight=units[used], free_raw_data=False
        )
        for leaves in (2, 4, 8, 16):
            stop = [lightgbm.early_stopping(100, verbose=False)]
            losses = next(
                iter(lightgbm.cv(shared | {"num_leaves": leaves}, data, 5000, folds, callbacks=stop).values())
            )
            tried.append((losses[-1], leaves, len(losses), columns, data))
    _, leaves, rounds, columns, data = min(tried, key=lambda each: each[0])
    model = lightgbm.train(shared | {"num_leaves": leaves}, data, rounds)
    seconds = time.perf_counter() - start
    rates = np.asarray(model.predict(features[columns][len(fitting) :]))
    return Forecast(rates, seconds, predicting=time.perf_counter() - start - seconds)


def t_boost(fitting: pd.DataFrame, test: pd.DataFrame, factors: list[str], target: str) -> Forecast:
    """At its defaults."""
    start, (outcome, units) = time.perf_counter(), observed(fitting, target)
    used = units > 0
    known, asked = (pl.from_pandas(each[_columns(factors)]) for each in (fitting[used], test))
    model = TBoostRegressor(objective=OBJECTIVES[target], tweedie_rho=TWEEDIE_POWER)
    if target == "frequency":
        model.fit(known, fitting.claim_count[used].to_numpy(float), exposure=units[used].to_numpy(float))
    else:
        model.fit(known, outcome[used].to_numpy(float), sample_weight=units[used].to_numpy(float))
    seconds = time.perf_counter() - start
    tables = json.loads(model.tables(known))["tables"]
    return Forecast(model.predict(asked), seconds, 1 + sum(int(np.prod(each["shape"])) for each in tables))


Peer = Callable[[pd.DataFrame, pd.DataFrame, list[str], str], Forecast]
PEERS: dict[str, Peer] = {"t-boost": t_boost, "LightGBM": tuned_lightgbm}
