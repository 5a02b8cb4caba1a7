"""Kernels against their peers, in one process. Ratehouse's side includes the SQL that feeds its UDFs."""

import json
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import chainladder as cl
import duckdb
import glum
import numpy as np
import pandas as pd
import statsmodels.api as sm

from benchmarks.measures import Result, best_of, growth, kernel
from ratehouse_udfs.engines.duckdb import register
from ratehouse_udfs.regression.counts import Counts, Specification
from ratehouse_udfs.regression.design import Factor
from ratehouse_udfs.regression.fit import Fit
from ratehouse_udfs.regression.frequency_models import FREQUENCY_MODELS
from ratehouse_udfs.reserving.chain_ladder import ChainLadder, chain_ladder
from ratehouse_udfs.reserving.mack import mack
from ratehouse_udfs.reserving.munich import munich
from ratehouse_udfs.reserving.triangles import by_shape

warnings.filterwarnings("ignore")
CHOICES = "[{'average': 'volume', 'bootstrap_seed': 1}]"
# The options of each measure, and three inputs without rows.
INPUTS = "[{'measure': 'paid'}, {'measure': 'incurred'}]" + ", []::struct(measure text)[]" * 3
COPIES = 5


def _reserves(connection: duckdb.DuckDBPyConnection, table: str, draws: int, method: str) -> pd.DataFrame:
    return connection.execute(f"""
        with grouped as (
            select triangle, list({{'origin_month': origin * 12, 'age': age, 'cumulative': cumulative::double}})
                as cells from {table} group by triangle
        )
        select triangle, reserve, standard_error
        from (select triangle, unnest(ratehouse_reserves(cells, {CHOICES},
            '{json.dumps({"bootstrap_draws": draws, "seed": 1, "methods": [method]})}'), max_depth := 2) from grouped)
        where origin_month is null and method = '{method}' order by triangle
    """).df()


def _paired_reserves(connection: duckdb.DuckDBPyConnection, table: str, method: str) -> Any:
    options = json.dumps({"methods": [method], "clark_forms": ["clark"]})
    cell = "{'measure': measure, 'origin_month': origin * 12, 'age': age, 'cumulative': cumulative::double}"
    return (
        connection.execute(f"""
        with grouped as (select triangle, list({cell}) as cells from {table} group by triangle),
        fits as (select triangle, ratehouse_triangle_fits(cells, {INPUTS}, '{options}')[1] as fit from grouped)
        select reserve from (select triangle, unnest(fit.totals, max_depth := 2) from fits)
        where measure = 'paid' order by triangle
    """)
        .fetchnumpy()["reserve"]
        .astype(float)
    )


def _fitted(cells: pd.DataFrame, *columns: str) -> list[ChainLadder]:
    """From the same frame as the peer, and without SQL."""
    places = pd.factorize(cells.triangle, sort=True)[0], cells.origin.to_numpy() * 12, cells.age.to_numpy()
    return [chain_ladder(next(by_shape(*places, cells[name].to_numpy(float)))[1]) for name in columns]


def _as_library(ours: Callable[[], object], theirs: float) -> Result:
    return kernel("The same, as a Python library", best_of(5, ours)[0], "chainladder-python", theirs)


def _peer_triangle(cells: pd.DataFrame) -> Any:
    cells = cells.assign(valuation=cells.origin + cells.age // 12 - 1)
    return cl.Triangle(
        cells, origin="origin", development="valuation", index="triangle", columns="cumulative", cumulative=True
    )


def reserving(data: Path, folder: Path) -> Iterator[Result]:
    cells, classics = pd.read_csv(data / "triangles/schedule_p.csv.gz"), pd.read_csv(data / "triangles/classics.csv")
    genins, connection = classics[classics.triangle == "genins"], duckdb.connect()
    connection.from_df(cells).create("cells")
    connection.from_df(genins).create("genins")

    def peer_mack() -> Any:
        fit = cl.MackChainladder().fit(cl.Development(sigma_interpolation="mack").fit_transform(_peer_triangle(cells)))
        return fit.ibnr_.sum("origin").values.ravel(), (fit.total_mack_std_err_, fit.mack_std_err_)

    def peer_bootstrap() -> Any:
        draws = cl.BootstrapODPSample(n_sims=10_000, random_state=1).fit_transform(_peer_triangle(genins))
        return np.nansum(cl.Chainladder().fit(draws).ibnr_.values, axis=(1, 2, 3))

    # The peer runs first, since registering the UDFs takes BLAS down to one thread.
    (theirs, (reserves, _)), (their_draws, totals) = best_of(3, peer_mack), best_of(3, peer_bootstrap)
    register(connection)
    ours, results = best_of(5, lambda: _reserves(connection, "cells", 0, "chain_ladder"))
    positive = (cells.groupby("triangle").cumulative.min() > 0).to_numpy()
    np.testing.assert_allclose(results.reserve[positive], np.nan_to_num(reserves[positive]), rtol=1e-6, atol=1e-6)
    yield kernel("Mack on 779 triangles", ours, "chainladder-python", theirs)
    yield _as_library(lambda: mack(*_fitted(cells, "cumulative")), theirs)

    ours, results = best_of(5, lambda: _reserves(connection, "genins", 10_000, "bootstrap"))
    np.testing.assert_allclose(
        [results.reserve[0], results.standard_error[0]], [totals.mean(), totals.std()], rtol=0.06
    )
    yield kernel("10,000 bootstrap draws on `genins`", ours, "chainladder-python", their_draws)

    seconds = []
    for copies in (13, 130):
        connection.execute(
            "create or replace table many as select * replace (triangle || '/' || range as triangle) "
            f"from cells, range({copies})"
        )
        seconds.append(best_of(2, lambda: _reserves(connection, "many", 0, "chain_ladder"))[0])
    yield growth("Mack on 101,270 triangles", *seconds)


def paired_reserving(data: Path, folder: Path) -> Iterator[Result]:
    both, connection = pd.read_csv(data / "triangles/schedule_p_2007_both.csv"), duckdb.connect()
    both = pd.concat([both.assign(triangle=both.triangle + f"/{copy}") for copy in range(COPIES)], ignore_index=True)
    # The peer takes a cell of 0 for an unknown one.
    both = both[both.groupby("triangle")[["paid", "incurred"]].transform("min").min(axis=1) > 0]
    cells = both.melt(["triangle", "origin", "age"], ["paid", "incurred"], "measure", "cumulative")
    connection.from_df(cells).create("pairs")
    connection.execute("create table paid as from pairs where measure = 'paid'")
    both, count = both.assign(valuation=both.origin + both.age // 12 - 1), both.triangle.nunique()

    def peer(name: str) -> Any:
        columns = ["paid", "incurred"] if name == "munich" else ["paid"]
        cells = cl.Triangle(
            both, origin="origin", development="valuation", index="triangle", columns=columns, cumulative=True
        )
        if name == "munich":
            cells = cl.Development(sigma_interpolation="mack").fit_transform(cells)
        pattern = cl.MunichAdjustment(paid_to_incurred=("paid", "incurred")) if name == "munich" else cl.ClarkLDF()
        return cl.Chainladder().fit(pattern.fit_transform(cells)).ibnr_["paid"].sum("origin").values.ravel()

    peers = {name: best_of(times, partial(peer, name)) for name, times in (("munich", 3), ("clark", 1))}
    register(connection)
    # It also leaves an increment of 0 out of Clark's likelihood, so the two are compared where there is none.
    always_grows = (
        (both.groupby(["triangle", "origin"]).paid.diff().fillna(1) > 0).groupby(both.triangle).all().to_numpy()
    )
    for (name, (theirs, reserves)), table in zip(peers.items(), ["pairs", "paid"], strict=True):
        ours, results = best_of(5, partial(_paired_reserves, connection, table, name))
        assert np.median(np.abs(results / reserves - 1)[always_grows]) < 0.001
        yield kernel(f"{name.capitalize()} on {count} triangles", ours, "chainladder-python", theirs)
        if name == "munich":
            yield _as_library(lambda: munich(*_fitted(both, "paid", "incurred")), theirs)


def _fit(connection: duckdb.DuckDBPyConnection, table: str, factors: list[str], model: str) -> Fit:
    """Poisson needs only sums by cell. The others need the histogram, as the model `count_histogram` makes it."""
    levels, by_cell = ", ".join(factors), model == "poisson"
    sums = "sum(claim_count)::double as count, sum(exposure) as exposure, 1.0::double as risks, 0 as bucket"
    histogram = (
        "claim_count::double as count, avg(exposure) as exposure, count(*)::double "
        "as risks, floor(ln(exposure) / 0.005 + 0.4321)::bigint as bucket"
    )
    rows = connection.execute(f"""
        select *, dense_rank() over (order by {levels}) - 1 as cell
        from (select {levels}, {sums if by_cell else histogram} from {table} group by all)
    """).fetchnumpy()
    _, first = np.unique(rows["cell"], return_index=True)
    counts = Counts(
        rows["cell"],
        rows["count"],
        rows["exposure"],
        rows["risks"],
        0 * rows["cell"],
        0 * rows["cell"],
        rows["bucket"],
        len(first),
    )
    return FREQUENCY_MODELS[model](counts, Specification([Factor.of(name, rows[name][first]) for name in factors]))


def _simulated_rows(rows: int, sizes: list[int]) -> pd.DataFrame:
    random = np.random.default_rng(1)
    codes = {f"factor_{number}": random.integers(0, size, rows) for number, size in enumerate(sizes)}
    exposure = random.uniform(0.1, 1, rows)
    rate = 0.1 * np.exp(
        sum(random.normal(0, 0.2, size)[each] for size, each in zip(sizes, codes.values(), strict=True))
    )
    levels = {
        name: pd.Categorical.from_codes(each, [f"L{n:02}" for n in range(each.max() + 1)])
        for name, each in codes.items()
    }
    return pd.DataFrame(levels | {"exposure": exposure, "claim_count": random.poisson(rate * exposure)})


def poisson(data: Path, folder: Path) -> Iterator[Result]:
    rows, connection = _simulated_rows(3_000_000, [6, 8, 11, 2, 4]), duckdb.connect()
    factors = list(rows.columns[:5])
    connection.from_df(rows).create("risks")
    peer = glum.GeneralizedLinearRegressor(family="poisson", alpha=0, drop_first=True)
    theirs, _ = best_of(
        2, lambda: peer.fit(rows[factors], rows.claim_count / rows.exposure, sample_weight=rows.exposure)
    )
    ours, fit = best_of(3, lambda: _fit(connection, "risks", factors, "poisson"))
    np.testing.assert_allclose(
        np.concatenate([each.coefficients[1:] - each.coefficients[0] for each in fit.parts["mean"].effects]),
        peer.coef_,
        atol=1e-3,
    )
    yield kernel("Poisson on 3 million simulated rows and five factors", ours, "glum", theirs)

    seconds = []
    for last in (4, 40):
        connection.execute("drop table risks")
        connection.from_df(_simulated_rows(50_000 * last, [10, 10, 10, 5, last])).create("risks")
        seconds.append(best_of(3, lambda: _fit(connection, "risks", factors, "poisson"))[0])
    yield growth("Poisson on 200,000 cells", *seconds)


def count_models(data: Path, folder: Path) -> Iterator[Result]:
    rows, factors, connection = (
        pd.read_parquet(data / "panel/policies.parquet"),
        ["usage", "vehicle_power"],
        duckdb.connect(),
    )
    connection.from_df(rows).create("risks")

    def peer_fit(model: Any) -> Any:
        design = sm.add_constant(pd.get_dummies(rows[factors], drop_first=True).to_numpy(float))
        start = sm.Poisson(rows.claim_count, design, exposure=rows.exposure).fit(disp=0).params
        peer = model(rows.claim_count, design, exposure=rows.exposure)
        if model is sm.NegativeBinomial:
            return peer.fit(np.append(start, 1), method="newton", disp=0)
        return peer.fit(np.concatenate([[-3], start, [1]]), method="lbfgs", maxiter=300, disp=0, skip_hessian=True)

    for name, model in (
        ("negative_binomial", sm.NegativeBinomial),
        ("zero_inflated_negative_binomial", sm.ZeroInflatedNegativeBinomialP),
    ):
        theirs, peer = best_of(1, lambda model=model: peer_fit(model))
        ours, fit = best_of(3, lambda name=name: _fit(connection, "risks", factors, name))
        assert -0.5 < fit.log_likelihood - peer.llf < 5, (fit.log_likelihood, peer.llf)
        yield kernel(f"`{name}` on `panel`", ours, "statsmodels", theirs)
