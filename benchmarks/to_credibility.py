"""The simulated book from records to GLM and credibility, twice: `python -m benchmarks.to_credibility SIDE FOLDER`."""

import json
import sys
from pathlib import Path

FACTORS = ["zone", "activity"]


def with_ratehouse(folder: Path) -> dict[str, dict[str, float]]:
    """The tariff alone, which still fits every count model and credibility method."""
    import ratehouse

    book = ratehouse.build(
        folder / "policies.parquet",
        folder / "claims.parquet",
        factors=FACTORS,
        assumptions=folder / "assumptions",
        settings={"severity_factors": "vehicle_class"},
        only="tariff",
    )
    queries = {
        "city": "select coverage, relativity from model_coefficients where model = 'poisson' and level = 'city'",
        "k": "select coverage, k from credibility_parameters where method = 'buhlmann_straub_relative'",
    }
    return {name: dict(book.sql(query).to_numpy().tolist()) for name, query in queries.items()}


def with_pandas(folder: Path) -> dict[str, dict[str, float]]:
    """What a careful analyst would write, knowing that in this book no situation overlaps another or spans two
    years.
    """
    import chainladder as cl
    import glum
    import numpy as np
    import pandas as pd

    texts = ["contract_id", "vehicle_id", "coverage", "vehicle_type", "vehicle_class", *FACTORS]
    policies = pd.read_parquet(
        folder / "policies.parquet",
        columns=[*texts, "vehicle_count", "start_date", "end_date", "premium"],
        read_dictionary=texts,
        to_pandas_kwargs={"date_as_object": False},
    )
    policies = policies[(policies.end_date >= policies.start_date) & (policies.contract_id != "C000013")]
    share = ((policies.end_date - policies.start_date).dt.days + 1) / (365 + policies.start_date.dt.is_leap_year)
    policies = policies.assign(
        year=policies.start_date.dt.year,
        exposure=share * policies.vehicle_count * (policies.vehicle_type != "trailer"),
        earned=share * policies.premium,
    )
    key = ["contract_id", "coverage", "year"]
    years = (
        policies.groupby(key, observed=True)
        .agg(
            exposure=("exposure", "sum"), earned=("earned", "sum"), zone=("zone", "last"), activity=("activity", "last")
        )
        .reset_index()
    )

    claims = pd.read_parquet(folder / "claims.parquet", to_pandas_kwargs={"date_as_object": False}).drop_duplicates(
        ["claim_id", "contract_id", "coverage", "occurrence_date"]
    )
    is_nil, year = claims.status == "closed_without_payment", claims.occurrence_date.dt.year
    cost = (claims.amount - claims.recovery) * ~is_nil * 1.04 ** (2025 - year)
    claims = claims.assign(
        year=year,
        count=1.0 * (is_nil | (claims.liability != 0)),
        cost=cost.clip(upper=np.where(claims.coverage == "liability", 20_000, np.inf)),
    )
    sums = (
        claims.assign(reported=claims.report_date.dt.year)
        .groupby(["coverage", "year", "reported"])[["count", "cost"]]
        .sum()
        .reset_index()
    )
    triangle = cl.Triangle(
        sums, origin="year", development="reported", index="coverage", columns=["count", "cost"], cumulative=False
    ).incr_to_cum()
    developed = (cl.Chainladder().fit(triangle).ultimate_ / triangle.latest_diagonal)["count"].values[:, 0, :, 0]

    claims = claims.astype({name: policies[name].dtype for name in ("contract_id", "vehicle_id", "coverage")})
    years = years.merge(claims.groupby(key, observed=True)[["count", "cost"]].sum().reset_index(), how="left").fillna(
        {"count": 0, "cost": 0}
    )
    costs = claims[claims.cost > 0].merge(
        policies[["contract_id", "vehicle_id", "vehicle_class"]].drop_duplicates(["contract_id", "vehicle_id"])
    )
    results: dict[str, dict[str, float]] = {"city": {}, "k": {}}
    for position, coverage in enumerate(triangle.index.coverage):
        own, own_costs = years[(years.coverage == coverage) & (years.exposure > 0)], costs[costs.coverage == coverage]
        reported = own.exposure / developed[position][own.year - own.year.min()]
        model = glum.GeneralizedLinearRegressor(family="poisson", alpha=0, drop_first=True).fit(
            own[FACTORS], own["count"] / reported, sample_weight=reported
        )
        glum.GeneralizedLinearRegressor(family="gamma", alpha=0, drop_first=True).fit(
            own_costs[["vehicle_class"]], own_costs.cost
        )
        effects = dict(zip(model.feature_names_, model.coef_, strict=True))
        results["city"][coverage] = np.exp(effects.get("zone[city]", 0) - effects.get("zone[town]", 0))

        expected = model.predict(own[FACTORS]) * reported
        moments = (
            pd.DataFrame({"n": 1, "w": expected, "x": own["count"], "xx": own["count"] ** 2 / expected})
            .groupby(own.contract_id, observed=True)
            .sum()
        )
        within, total = (moments.xx - moments.x**2 / moments.w).sum() / (moments.n - 1).sum(), moments.w.sum()
        spread = (moments.x**2 / moments.w).sum() - moments.x.sum() ** 2 / total - (len(moments) - 1) * within
        k = results["k"][coverage] = within * (total - (moments.w**2).sum() / total) / spread
        ((moments.x + k) / (moments.w + k)).to_frame("coefficient").to_parquet(folder / "coefficients.parquet")
    return results


if __name__ == "__main__":
    print(json.dumps({"ratehouse": with_ratehouse, "pandas": with_pandas}[sys.argv[1]](Path(sys.argv[2]))))
