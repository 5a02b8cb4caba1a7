"""Whole commands, as a user runs them."""

import json
import re
import shutil
import statistics
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import duckdb
import numpy as np

from benchmarks.measures import RATEHOUSE, Result, Run, command, under, within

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


def profile(run: Run, title: str) -> str:
    log = Path(re.findall(r"dbt's log is (.*)", run.output)[0]).read_text()
    times = sorted(
        (
            (float(seconds), name)
            for name, seconds in re.findall(r"OK created sql \w+ model \w+\.(\w+) .*OK\S* in ([\d.]+)s", log)
        ),
        reverse=True,
    )
    slowest = ", ".join(f"`{name}` {seconds:.1f} s" for seconds, name in times[:10])
    return f"{title}: {slowest}; the other {len(times) - 10} models {sum(each for each, _ in times[10:]):.0f} s."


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
    first, *later = [(command(*build, XDG_CACHE_HOME=str(folder)).seconds, _one_model(folder)) for _ in range(4)]
    yield within("The fleet book, against a one-model dbt build", *map(statistics.median, zip(*later, strict=True)), 5)
    yield within("The same, on the first run of each, which parses the project", *first, 5)
    without = [command(*build, "--only", "reserves,tariff,studies,bonus_malus").seconds for _ in range(4)][1:]
    whole = statistics.median(seconds for seconds, _ in later)
    yield within("Its build, against one without the rate indication", whole, statistics.median(without), 1.1)
    contract = command(
        *RATEHOUSE, "sql", folder / "fleet.duckdb", "select min(contract_id) from tariff_contracts", "--format", "csv"
    ).output.split()[-1]
    yield under(
        "`quote`, for a contract of that book",
        command(*RATEHOUSE, "quote", folder / "fleet.duckdb", "--contract", contract).seconds,
        1,
        "s",
    )
    yield under(
        "`check`, on a small Windows-1252 file",
        command(
            *RATEHOUSE, "check", "--claims", Path(__file__).parents[1] / "tests/cases/files/french_excel.csv"
        ).seconds,
        2,
        "s",
    )
    demo = command(*RATEHOUSE, "demo", "-o", folder / "demo.duckdb").seconds
    yield within(
        "Analysing the French scale, against the demo's build",
        float(command(sys.executable, "-m", "benchmarks.large_kernels", "france", 10).output),
        demo,
        0.1,
    )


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
    work = (
        f"{LARGE:,} simulated contracts ({situations / 1e6:.1f} million situations), "
        "against DuckDB's load plus a one-model build"
    )
    yield within(work, large.seconds, floor, 4, profile(large, "The large book's slowest models"))
    yield under("Its peak memory", large.gigabytes, 4, "GB")
    yield within("Ten times the situations and the claims", large.seconds, small.seconds, 10)

    ours, theirs = (
        command(sys.executable, "-m", "benchmarks.to_credibility", side, book) for side in ("ratehouse", "pandas")
    )
    for name, values in json.loads(theirs.output).items():
        np.testing.assert_allclose(
            [json.loads(ours.output)[name][coverage] for coverage in values], list(values.values()), rtol=0.01
        )
    work = "That book's tariff alone, against a script of pandas, chainladder-python and glum"
    yield within(work, ours.seconds, theirs.seconds, 4)

    duckdb.execute(f"set enable_progress_bar = false; copy (from '{book}/policies.parquet') to '{folder}/policies.csv'")
    loaded = command(*RATEHOUSE, "check", "--policies", folder / "policies.csv")
    yield within(
        "`check` of its policies as CSV, row rules included, against DuckDB's own reader",
        loaded.seconds,
        _loaded_by_duckdb(folder, folder / "policies.csv"),
        1.5,
    )
    yield under("Its peak memory", loaded.gigabytes, 2, "GB")


def large_rebuilds(data: Path, folder: Path) -> Iterator[Result]:
    full = _built(folder, LARGE)
    for setting in ("frequency_model=negative_binomial", "credibility_method=buhlmann_straub_relative"):
        target = shutil.copy2(folder / f"{LARGE}.duckdb", folder / "again.duckdb")
        again = command(*RATEHOUSE, "build", *simulated(folder, LARGE), "--set", setting, "-o", target)
        steps = re.findall(r"so (\d+ of \d+ steps)", again.output)[0]
        work = f"That book rebuilt with `{setting}` ({steps}), against its full build"
        yield within(work, again.seconds, full.seconds, 0.5)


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
    steps = re.findall(r"so (\d+ of \d+ steps)", again.output)[0]
    yield Result(
        f"A rebuild of {LARGE // 10:,} contracts after new loadings",
        "only what depends on them; equal to a full build",
        f"{steps}, in {again.seconds:.0f} s against {full.seconds:.0f} s; equal",
        True,
    )


def memory(data: Path, folder: Path) -> Iterator[Result]:
    small, large = (
        command(sys.executable, "-m", "benchmarks.large_kernels", "credibility", size) for size in (100_000, 1_000_000)
    )
    yield under("Credibility for a million simulated contracts", large.gigabytes, 2, "GB")
    yield within("Ten times the contracts", float(large.output.split()[-1]), float(small.output.split()[-1]), 10)
    duckdb.execute(
        "copy (select * replace (triangle || '/' || range as triangle) "
        f"from '{data}/triangles/schedule_p.csv.gz', range(129)) to '{folder}/triangles.parquet'"
    )
    run = command(
        *RATEHOUSE,
        "build",
        "--triangles",
        folder / "triangles.parquet",
        "-o",
        folder / "triangles.duckdb",
    )
    yield under(f"The full build of 100,491 triangles ({run.seconds:.0f} s)", run.gigabytes, 2, "GB")


def triple_book(data: Path, folder: Path) -> Iterator[Result]:
    run = command(
        *RATEHOUSE, "build", *simulated(folder, 3 * LARGE), "--set", "memory_limit=4GB", "-o", folder / "triple.duckdb"
    )
    yield Result(
        f"{3 * LARGE:,} contracts, with `memory_limit=4GB`",
        "at most 5 GB",
        f"a peak of {run.gigabytes:.2f} GB, in {run.seconds:.0f} s",
        run.gigabytes <= 5,
    )


def spark(data: Path, folder: Path) -> Iterator[Result]:
    duck = _built(folder, LARGE)
    settings = {"SPARK_DRIVER_MEMORY": "10g", "SPARK_LOCAL_IP": "127.0.0.1"}
    run = command(*RATEHOUSE, "build", *simulated(folder, LARGE), "--engine", "spark", cwd=folder, **settings)
    tariffs = [re.findall(r"(?s)Tariff for.*?\n\n", each.output)[0] for each in (run, duck)]
    assert tariffs[0] == tariffs[1], tariffs
    measured = f"{run.seconds:.0f} s, or {run.seconds / duck.seconds:.1f}× DuckDB's time"
    yield Result(
        f"{LARGE:,} contracts on local Spark, with the same cores",
        "none",
        measured,
        None,
        profile(run, "Its slowest models on Spark, three running at a time"),
    )
