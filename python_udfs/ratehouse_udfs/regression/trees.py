"""Tree ensembles on the same factors. They show what a tariff leaves unexplained, and never set a price."""

from collections.abc import Sequence

import numpy as np

from ratehouse_udfs.arrays import Floats, divide
from ratehouse_udfs.regression.counts import Counts
from ratehouse_udfs.regression.design import Factor

YARDSTICKS = ["random_forest", "boosted_trees"]


def tree_rates(counts: Counts, factors: Sequence[Factor], name: str, seed: int) -> Floats:
    # scikit-learn takes a second to import, and most builds do not need it.
    from sklearn.ensemble import HistGradientBoostingRegressor, RandomForestRegressor

    exposure, claims = np.round(counts.cell_exposure, 4), counts.cell_claims
    average, seen = claims.sum() / exposure.sum(), exposure > 0
    # Levels in order of their own frequency, so that a split on a number is a split on a set of levels.
    ranks = [
        np.round(divide(each.totals(claims) + 1, each.totals(exposure) + 1 / average), 6)[each.codes]
        for each in factors
    ]
    features = np.column_stack([np.zeros(len(seen)), *ranks])
    if name == "random_forest":
        leaf = min(0.5, max(0.002, 20 / claims.sum()))
        model = RandomForestRegressor(
            100, criterion="poisson", min_weight_fraction_leaf=leaf, max_features=0.6, random_state=seed
        )
    else:
        model = HistGradientBoostingRegressor(
            loss="poisson",
            learning_rate=0.05,
            max_iter=120,
            max_depth=3,
            min_samples_leaf=1,
            l2_regularization=20,
            early_stopping=False,
            random_state=seed,
        )
    model.fit(features[seen], claims[seen] / exposure[seen], sample_weight=exposure[seen])
    return np.maximum(model.predict(features), average / 100)
