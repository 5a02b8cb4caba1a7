"""Runs the benchmarks named, or all of them. Only a whole run rewrites the page."""

import os
import platform
import re
import sys
import tempfile
from datetime import date
from importlib.metadata import version
from pathlib import Path

from benchmarks import builds, kernels
from benchmarks.measures import Result

ROOT = Path(__file__).parents[1]
BENCHMARKS = [
    builds.fleet,
    builds.large_book,
    builds.rebuild,
    builds.memory,
    kernels.poisson,
    kernels.count_models,
    kernels.reserving,
    builds.triple_book,
    builds.spark,
]
PEERS = ("duckdb", "dbt-core", "pyspark", "chainladder", "glum", "statsmodels", "pandas")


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


def main(names: list[str]) -> None:
    data = Path(os.environ.get("RATEHOUSE_TEST_DATA", ROOT.parent / "shared")).resolve() / "data"
    if not data.is_dir():
        sys.exit("The benchmarks need the public data: set RATEHOUSE_TEST_DATA to its folder.")
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for benchmark in (each for each in BENCHMARKS if not names or each.__name__ in names):
            try:
                for result in benchmark(data, Path(folder)):
                    results.append(result)
                    print(row(result), result.detail, flush=True)
            except (RuntimeError, AssertionError) as error:
                # An hour of other results is still worth writing.
                results.append(Result(f"`{benchmark.__name__}`", "runs, and agrees with its peer", "failed", False))
                print(row(results[-1]), error, flush=True)
    if not names:
        table = "\n".join(["| Work | Target | Measured | Met |", "|---|---|---|---|", *map(row, results)])
        versions = ", ".join(f"{name} {version(name)}" for name in PEERS)
        body = "\n\n".join(
            [
                f"Measured on {date.today()}, on {hardware()}, with {versions}.",
                table,
                *(each.detail for each in results if each.detail),
            ]
        )
        page = ROOT / "docs/benchmarks.md"
        page.write_text(
            re.sub(
                r"(?s)(<!-- results -->\n).*(\n<!-- /results -->)",
                lambda found: found[1] + body + found[2],
                page.read_text(),
            )
        )


main(sys.argv[1:])
