"""LightGBM, tuned by cross-validation: `python -m benchmarks.boosted_trees FOLDER TARGET OUTPUT.npy`.

It writes its forecasts for the folder's test.parquet. Frequency and pure premium are per vehicle-year.
"""

import sys
from pathlib import Path

import lightgbm
import numpy as np
import pandas as pd

OBJECTIVES = {"frequency": "poisson", "severity": "gamma", "pure_premium": "tweedie"}
TWEEDIE_POWER = 1.5


def observed(rows: pd.DataFrame, target: str) -> tuple[pd.Series, pd.Series]:
    """The outcome per unit, and the units. Severity has units only on rows with a cost."""
    units = rows.claim_count * (rows.claim_amount > 0) if target == "severity" else rows.exposure
    return (rows.claim_count if target == "frequency" else rows.claim_amount) / units, units


def forecast(folder: Path, target: str) -> np.ndarray:
    fitting, test = (pd.read_parquet(folder / f"{name}.parquet") for name in ("policies", "test"))
    factors = (folder / "factors.txt").read_text().strip().replace("postcode", "latitude,longitude").split(",")
    features = pd.concat([fitting, test])[factors]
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
    return lightgbm.train(shared | {"num_leaves": leaves}, data, rounds).predict(features[columns][len(fitting) :])


if __name__ == "__main__":
    np.save(sys.argv[3], forecast(Path(sys.argv[1]), sys.argv[2]))
