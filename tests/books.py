"""The books that the tests build. Each is built once a run, and shared."""

import json
import os
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

ROOT = Path(__file__).parents[1]
CASES = ROOT / "tests" / "cases"
SHARED = Path(os.environ.get("RATEHOUSE_TEST_DATA", ROOT.parent / "shared"))
CASE_BOOK = [
    "--policies",
    CASES / "book/policies.csv",
    "--claims",
    CASES / "book/claims.csv",
    "--factors",
    "zone",
    "--assumptions",
    CASES / "book/assumptions",
    "--set",
    "valuation_date=2024-06-30",
    "max_rejected_share=1",
]


def shared(name):
    if not (SHARED / name).exists():
        pytest.skip(f"needs the public data and reference values ({name}); set RATEHOUSE_TEST_DATA to their folder")
    return SHARED / name


def reference(name):
    return json.loads(shared(f"reference/{name}.json").read_text())


def fleet_book():
    folder = shared("data/fleet")
    return [
        "--policies",
        folder / "policies.csv.gz",
        "--claims",
        folder / "claims.csv",
        "--assumptions",
        folder / "assumptions",
        "--factors",
        "area,business_type,vehicle_power,vehicle_age",
        "--set",
        "tariff_year=2013",
    ]


def ratehouse(*arguments, status=0, **options):
    """Runs the command as a user does, in a process of its own."""
    done = subprocess.run(
        [sys.executable, "-m", "ratehouse", *map(str, arguments)], capture_output=True, text=True, **options
    )
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done


def write(folder, **tables):
    """Writes each text as a CSV file, without its indentation."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(
            "".join(line.strip() + "\n" for line in text.strip().splitlines()), encoding="utf-8"
        )
    return folder


class Warehouse:
    def __init__(self, path):
        self.path = Path(path)

    @property
    def summary(self):
        return self.path.with_suffix(".txt").read_text()

    def rows(self, query, *parameters):
        with duckdb.connect(str(self.path), read_only=True) as connection:
            return connection.execute(query, parameters).fetchall()

    def frame(self, query):
        with duckdb.connect(str(self.path), read_only=True) as connection:
            return connection.execute(query).df()

    def column(self, query, *parameters):
        return [row[0] for row in self.rows(query, *parameters)]

    def mapping(self, query, *parameters):
        return dict(self.rows(query, *parameters))

    def row(self, query, *parameters):
        (row,) = self.rows(query, *parameters)
        return row

    def value(self, query, *parameters):
        return self.row(query, *parameters)[0]

    def coefficients(self, model):
        """Shaped as in the reference files."""
        rows = self.rows(
            "select factor, level, coefficient from model_coefficients where model = ? and part = 'mean'", model
        )
        return {(factor, level): value for factor, level, value in rows}

    @property
    def tables(self):
        return self.column("select table_name from information_schema.tables where table_schema = 'main' order by all")


def flat_coefficients(nested):
    levels = {
        (factor, level): value
        for factor, values in nested.items()
        if factor != "intercept"
        for level, value in values.items()
    }
    return levels | {("intercept", "intercept"): nested["intercept"]}
