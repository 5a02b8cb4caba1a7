"""Credibility as a process, so that its memory can be measured: `python -m benchmarks.large_credibility SIZE`."""

import json
import sys
import time

import duckdb
import numpy as np

from ratehouse_udfs.engines.duckdb import register


def credibility(contracts: int) -> float:
    """From five simulated years a contract to every method's parameters, and each contract's coefficient."""
    random, connection = np.random.default_rng(1), duckdb.connect(config={"memory_limit": "1GB"})
    exposure = np.repeat(random.lognormal(1, 1, contracts), 5)
    claims = random.poisson(0.1 * exposure * np.repeat(random.gamma(3, 1 / 3, contracts), 5))
    connection.register(
        "simulated",
        {
            "contract": np.repeat(np.arange(contracts), 5),
            "year": np.tile(np.arange(2021, 2026), contracts),
            "exposure": exposure,
            "claims": claims,
        },
    )
    register(connection)
    bases = {
        "equal": ("1", "claims / exposure"),
        "frequency": ("exposure", "claims"),
        "relative": ("0.1 * exposure", "claims"),
        "severity": ("claims", "claims"),
    }
    sums = ", ".join(
        f"count(*) as {name}_periods, sum({w})::double as {name}_weight, sum({total})::double as {name}_total, "
        f"sum(({total}) ^ 2 / greatest({w}, 1e-9)) as {name}_squares"
        for name, (w, total) in bases.items()
    )
    options = {
        "credibility_method": "auto",
        "jewell_estimator": "buhlmann_gisler",
        "jewell_basis": "frequency",
        "no_credibility_vehicles": 1,
        "full_credibility_vehicles": 50,
    }
    start = time.perf_counter()
    connection.execute(f"""
        create table moments as select contract, 'class ' || contract % 4 as class, {sums} from simulated
        group by contract;
        create table recent as
        select contract::text as contract_id, year, exposure as reported_exposure, claims
            as claim_count, 0.1 * exposure as expected_count,
            0.1 * exposure as known_expected_count
        from simulated where contract < 100000;
        create table results as
        select unnest(ratehouse_credibility((select list(moments) from moments), (select list(recent)
        from recent), '{json.dumps(options)}'), max_depth := 2);
        create table coefficients as
        select contract, method, (relative_total + k) / (relative_weight + k) as coefficient from moments, results
        where kind = 'parameters'
    """)
    (shape,) = connection.execute(
        "select k from results where kind = 'parameters' and method = 'poisson_gamma'"
    ).fetchall()[0]
    assert abs(shape - 3) < 0.2, shape
    return time.perf_counter() - start


if __name__ == "__main__":
    print(credibility(int(sys.argv[1])))
