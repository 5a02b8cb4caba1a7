"""Runs the benchmarks named, or all of them, and rewrites their part of the page."""

import json
import os
import platform
import re
import sys
import tempfile
import traceback
from dataclasses import asdict
from datetime import date
from importlib.metadata import version
from pathlib import Path

from benchmarks import builds, kernels, private_motor, sources, transactions
from benchmarks.measures import Result

ROOT = Path(__file__).parents[1]
BENCHMARKS = [
    private_motor.private_books,
    private_motor.fleet_accuracy,
    private_motor.million_risks,
    builds.fleet,
    builds.large_book,
    builds.large_rebuilds,
    transactions.transactions,
    builds.rebuild,
    builds.memory,
    sources.sources,
    kernels.poisson,
    kernels.count_models,
    kernels.reserving,
    kernels.paired_reserving,
    builds.triple_book,
    builds.spark,
]
RESULTS = ROOT / "benchmarks/results.json"
PEERS = ("duckdb", "dbt-core", "pyspark", "chainladder", "glum", "lightgbm", "statsmodels", "pandas")


def row(result: Result) -> str:
    return (
        f"| {result.work} | {result.target} | {result.measured} | "
        f"{ {True: 'yes', False: '**no**', None: ''}[result.met] } |"
    )


def hardware() -> str:
    details = Path("/proc/cpuinfo").read_text() if Path("/proc/cpuinfo").exists() else ""
    processor = next(iter(re.findall(r"model name\s*: (.*)", details)), platform.processor())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (
        f"{os.cpu_count()} cores ({processor}), {memory:.0f} GiB, {platform.system()}, "
        f"Python {platform.python_version()}"
    )


def write_page(results: dict[str, list[dict]]) -> None:
    RESULTS.write_text(json.dumps(results, indent=1, ensure_ascii=False) + "\n")
    rows = [Result(**each) for benchmark in BENCHMARKS for each in results.get(benchmark.__name__, [])]
    table = "\n".join(["| Work | Target | Measured | Met |", "|---|---|---|---|", *map(row, rows)])
    versions = ", ".join(f"{name} {version(name)}" for name in PEERS)
    heading = f"Measured on {date.today()}, on {hardware()}, with {versions}."
    body = "\n\n".join([heading, table, *(each.detail for each in rows if each.detail)])
    page = ROOT / "docs/benchmarks.md"
    page.write_text(
        re.sub(
            r"(?s)(<!-- results -->\n).*(\n<!-- /results -->)",
            lambda found: found[1] + body + found[2],
            page.read_text(),
        )
    )


def main(names: list[str]) -> None:
    data = Path(os.environ.get("RATEHOUSE_TEST_DATA", ROOT.parent / "shared")).resolve() / "data"
    if not data.is_dir():
        sys.exit("The benchmarks need the public data: set RATEHOUSE_TEST_DATA to its folder.")
    results = json.loads(RESULTS.read_text()) if names and RESULTS.exists() else {}
    with tempfile.TemporaryDirectory() as folder:
        for benchmark in (each for each in BENCHMARKS if not names or each.__name__ in names):
            own = results[benchmark.__name__] = []
            try:
                for result in benchmark(data, Path(folder)):
                    own.append(asdict(result))
                    print(row(result), flush=True)
            except Exception:
                # The other results are still worth having.
                traceback.print_exc()
                own.append(asdict(Result(f"`{benchmark.__name__}`", "runs, and agrees with its peer", "failed", False)))
            write_page(results)


main(sys.argv[1:])
