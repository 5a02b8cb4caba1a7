"""Runs the benchmarks named, or all of them, and rewrites their part of the page."""

import json
import os
import platform
import re
import sys
import tempfile
import traceback
from datetime import date
from importlib.metadata import version
from pathlib import Path

from benchmarks import builds, french_liability, kernels, private_motor, production, small_books, sources, transactions

ROOT = Path(__file__).parents[1]
BENCHMARKS = [
    builds.fleet,
    private_motor.private_books,
    french_liability.french_liability,
    french_liability.editor,
    production.production,
    small_books.samples,
    small_books.motor,
    small_books.surfaces,
    private_motor.million_risks,
    builds.large_book,
    builds.large_rebuilds,
    builds.spark,
    builds.triple_book,
    transactions.transactions,
    builds.rebuild,
    builds.memory,
    builds.large_csv,
    sources.streamed_sources,
    sources.whole_sources,
    kernels.poisson,
    kernels.count_models,
    kernels.reserving,
    kernels.paired_reserving,
]
TIMED = ["Time", "Peak memory", "Against"]
COMPARED = ["Ratehouse", "t-boost", "Lead", "LightGBM", "Lead"]
TABLES = {
    "accuracy": ["Book", "Forecast", *COMPARED],
    "sizes": ["Book", "Ratehouse's rows", "t-boost's rows", "Ratehouse's whole build", "t-boost's fit"],
    "samples": ["Book", "Forecast", *COMPARED],
    "motor": ["Coverage", "Claims", "Frequency", "Severity"],
    "surfaces": ["Surface", "Risks", *COMPARED, "Ratehouse at detail 5"],
    "builds": ["Book", *TIMED],
    "quotes": ["Quote", *TIMED],
    "production": ["Work", "Time", "Against"],
    "reading": ["Source", *TIMED],
    "kernels": ["Fit", "Time", "Against", "Times faster"],
}
RESULTS = ROOT / "benchmarks/results.json"
PEERS = ("duckdb", "dbt-core", "pyspark", "chainladder", "glum", "lightgbm", "t-boost", "statsmodels", "pandas")


def row(cells: list[str]) -> str:
    return "| " + " | ".join(cells) + " |"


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
    found = [each for benchmark in BENCHMARKS for each in results.get(benchmark.__name__, [])]
    parts = {
        name: "\n".join(map(row, [headers, ["---"] * len(headers), *(r["cells"] for r in found if r["table"] == name)]))
        for name, headers in TABLES.items()
    }
    versions = ", ".join(f"{name} {version(name)}" for name in PEERS)
    parts["machine"] = f"The figures are from {date.today():%B %Y}, on {hardware()}, with {versions}."
    page = ROOT / "docs/benchmarks.md"
    marked = r"(?s)(<!-- (\w+) -->\n).*?(<!-- /\2 -->)"
    page.write_text(re.sub(marked, lambda part: f"{part[1]}\n{parts[part[2]]}\n\n{part[3]}", page.read_text()))


def main(names: list[str]) -> None:
    data = Path(os.environ.get("RATEHOUSE_TEST_DATA", ROOT.parent / "shared")).resolve() / "data"
    results, failed = json.loads(RESULTS.read_text()), []
    with tempfile.TemporaryDirectory() as folder:
        for benchmark in (each for each in BENCHMARKS if not names or each.__name__ in names):
            own = []
            try:
                for result in benchmark(data, Path(folder)):
                    own.append({"table": result.table, "cells": result.cells})
                    print(row(result.cells), result.profile, flush=True)
                results[benchmark.__name__] = own
            except Exception:
                # The other results are still worth having.
                traceback.print_exc()
                failed.append(benchmark.__name__)
            write_page(results)
    write_page(results)
    if failed:
        sys.exit(f"These failed, and keep their earlier figures: {', '.join(failed)}. Is their data in {data}?")


main(sys.argv[1:])
