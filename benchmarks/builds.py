"""Whole commands, as a user runs them."""

import json
import re
import shutil
import statistics
import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

import duckdb
import numpy as np

from benchmarks.measures import RATEHOUSE, Result, Run, against, command, duration, median_run, timed

LARGE = 200_000


def _one_model(folder: Path) -> float:
    project = folder / "one_model"
    (project / "models").mkdir(parents=True, exist_ok=True)
    (project / "models/one.sql").write_text("select 1 as one")
    (project / "dbt_project.yml").write_text("name: one\nprofile: one\nflags: {send_anonymous_usage_stats: false}")
    (project / "profiles.yml").write_text("one: {target: one, outputs: {one: {type: duckdb, path: one.duckdb}}}")
    return command(Path(sys.executable).with_name("dbt"), "build", cwd=project).seconds


@cache
def simulated(folder: Path, contracts: int) -> tuple[object, ...]:
    book = folder / f"book_{contracts}"
    command(*RATEHOUSE, "simulate", "--contracts", contracts, "--seed", 1, "-o", book)
    return (
        "--policies",
        book / "policies.parquet",
        "--claims",
        book / "claims.parquet",
        "--assumptions",
        book / "assumptions",
        "--factors",
        "zone,activity",
        "--set",
        "severity_factors=vehicle_class",
    )


@cache
def _built(folder: Path, contracts: int) -> Run:
    return command(*RATEHOUSE, "build", *simulated(folder, contracts), "-o", folder / f"{contracts}.duckdb")


def profile(run: Run) -> str:
    log = Path(re.findall(r"dbt's log is (.*)", run.output)[0]).read_text()
    times = sorted(
        (
            (float(seconds), name)
            for name, seconds in re.findall(r"OK created sql \w+ model \w+\.(\w+) .*OK\S* in ([\d.]+)s", log)
        ),
        reverse=True,
    )
    slowest = ", ".join(f"`{name}` {seconds:.1f} s" for seconds, name in times[:10])
    return f"Slowest: {slowest}; the other {len(times) - 10} models {sum(each for each, _ in times[10:]):.0f} s."


def fleet_build(data: Path, folder: Path) -> list[object]:
    book = data / "fleet"
    return [
        *RATEHOUSE,
        "build",
        "--policies",
        book / "policies.csv.gz",
        "--claims",
        book / "claims.csv",
        "--assumptions",
        book / "assumptions",
        "--factors",
        "area,business_type,vehicle_power,vehicle_age",
        "--set",
        "tariff_year=2013",
        # A second build would otherwise find nothing to redo.
        "--force",
        "-o",
        folder / "fleet.duckdb",
    ]


def fleet(data: Path, folder: Path) -> Iterator[Result]:
    build = fleet_build(data, folder)
    first, *later = [(command(*build, XDG_CACHE_HOME=str(folder)), _one_model(folder)) for _ in range(4)]
    run, floor = median_run([run for run, _ in later]), statistics.median(floor for _, floor in later)
    yield timed("builds", "`fleet`, 87,228 situations", run, against("a one-model dbt build", run.seconds, floor))
    yield timed(
        "builds",
        "The same on a first run, which parses the project",
        first[0],
        against("a one-model dbt build", first[0].seconds, first[1]),
    )
    with duckdb.connect(str(folder / "fleet.duckdb"), read_only=True) as built:
        ((contract,),) = built.execute("select min(contract_id) from tariff_contracts").fetchall()
    quote = command(*RATEHOUSE, "quote", folder / "fleet.duckdb", "--contract", contract)
    yield timed("quotes", "One contract of `fleet`", quote)
    small = Path(__file__).parents[1] / "tests/cases/files/french_excel.csv"
    yield timed("reading", "`check` of a small Windows-1252 file", command(*RATEHOUSE, "check", "--claims", small))


def _loaded_by_duckdb(folder: Path, *files: Path) -> float:
    (folder / "floor.duckdb").unlink(missing_ok=True)
    statements = "; ".join(f"create table t{number} as from '{file}'" for number, file in enumerate(files))
    return command(
        sys.executable,
        "-c",
        "import duckdb, sys; duckdb.connect(sys.argv[1]).execute(sys.argv[2]).close()",
        folder / "floor.duckdb",
        statements,
    ).seconds


def large_book(data: Path, folder: Path) -> Iterator[Result]:
    small, large, book = _built(folder, LARGE // 10), _built(folder, LARGE), folder / f"book_{LARGE}"
    floor = _loaded_by_duckdb(folder, book / "policies.parquet", book / "claims.parquet") + _one_model(folder)
    situations = duckdb.execute(f"select count(*) from '{book}/policies.parquet'").fetchall()[0][0]
    yield timed(
        "builds",
        f"{LARGE:,} simulated fleets, {situations / 1e6:.1f} million situations",
        large,
        against("the floor", large.seconds, floor),
        against("a tenth of the book", large.seconds, small.seconds),
        profile=profile(large),
    )

    ours, theirs = (
        command(sys.executable, "-m", "benchmarks.to_credibility", side, book) for side in ("ratehouse", "pandas")
    )
    for name, values in json.loads(theirs.output).items():
        np.testing.assert_allclose(
            [json.loads(ours.output)[name][coverage] for coverage in values], list(values.values()), rtol=0.01
        )
    script = against("a script of pandas, chainladder-python and glum", ours.seconds, theirs.seconds)
    yield timed("builds", "Their tariff alone", ours, script)


def large_csv(data: Path, folder: Path) -> Iterator[Result]:
    policies, file = simulated(folder, LARGE)[1], folder / "policies.csv"
    duckdb.execute(f"set enable_progress_bar = false; copy (from '{policies}') to '{file}'")
    run = command(*RATEHOUSE, "check", "--policies", file)
    reader = against("DuckDB's own reader", run.seconds, _loaded_by_duckdb(folder, file))
    yield timed("reading", f"`check` of the policies of {LARGE:,} fleets as CSV, row rules included", run, reader)


def large_rebuilds(data: Path, folder: Path) -> Iterator[Result]:
    full = _built(folder, LARGE)
    for setting in ("frequency_model=negative_binomial", "credibility_method=buhlmann_straub_relative"):
        target = shutil.copy2(folder / f"{LARGE}.duckdb", folder / "again.duckdb")
        again = command(*RATEHOUSE, "build", *simulated(folder, LARGE), "--set", setting, "-o", target)
        yield _rebuilt(f"Their rebuild with `{setting}`", again, full)


def _rebuilt(work: str, again: Run, full: Run) -> Result:
    steps = re.findall(r"so (\d+ of \d+ steps)", again.output)[0]
    return timed("builds", f"{work}, {steps}", again, against("the full build", again.seconds, full.seconds))


def rebuild(data: Path, folder: Path) -> Iterator[Result]:
    _built(folder, LARGE // 10)
    assumptions = shutil.copytree(folder / f"book_{LARGE // 10}/assumptions", folder / "other_loadings")
    (assumptions / "loadings.csv").write_text("commission,fee\n0.2,7\n")
    build = [*RATEHOUSE, "build", *simulated(folder, LARGE // 10), "--assumptions", assumptions, "-o"]
    again, full = command(*build, folder / f"{LARGE // 10}.duckdb"), command(*build, folder / "full.duckdb")
    totals = [
        duckdb.connect(str(folder / name), True)
        .execute("select total_premium from tariff_contracts order by contract_id, coverage")
        .fetchall()
        for name in (f"{LARGE // 10}.duckdb", "full.duckdb")
    ]
    np.testing.assert_allclose(*totals, rtol=1e-9)
    yield _rebuilt(f"A rebuild of {LARGE // 10:,} fleets after new loadings", again, full)


def memory(data: Path, folder: Path) -> Iterator[Result]:
    run = command(sys.executable, "-m", "benchmarks.large_credibility", 1_000_000)
    fitting = replace(run, seconds=float(run.output.split()[-1]))
    yield timed("builds", "Credibility alone, for a million simulated contracts", fitting)
    duckdb.execute(
        "copy (select * replace (triangle || '/' || range as triangle) "
        f"from '{data}/triangles/schedule_p.csv.gz', range(129)) to '{folder}/triangles.parquet'"
    )
    run = command(*RATEHOUSE, "build", "--triangles", folder / "triangles.parquet", "-o", folder / "triangles.duckdb")
    yield timed("builds", "100,491 triangles", run)


def triple_book(data: Path, folder: Path) -> Iterator[Result]:
    run = command(
        *RATEHOUSE, "build", *simulated(folder, 3 * LARGE), "--set", "memory_limit=4GB", "-o", folder / "triple.duckdb"
    )
    yield timed("builds", f"{3 * LARGE:,} simulated fleets, with `memory_limit=4GB`", run)


def spark(data: Path, folder: Path) -> Iterator[Result]:
    duck = _built(folder, LARGE)
    settings = {"SPARK_DRIVER_MEMORY": "10g", "SPARK_LOCAL_IP": "127.0.0.1"}
    run = command(*RATEHOUSE, "build", *simulated(folder, LARGE), "--engine", "spark", cwd=folder, **settings)
    tariffs = [re.findall(r"(?s)Tariff for.*?\n\n", each.output)[0] for each in (run, duck)]
    assert tariffs[0] == tariffs[1], tariffs
    cells = [f"The {LARGE:,} fleets on local Spark", duration(run.seconds), "a heap of 10 GB"]
    yield Result("builds", [*cells, against("DuckDB", run.seconds, duck.seconds)], profile(run))
