"""The largest public book: its build, its size on disk, and quoting all its rows."""

import io
import sys
from collections.abc import Iterator
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

from benchmarks.builds import profile
from benchmarks.measures import RATEHOUSE, Result, against, command, median_run, timed
from benchmarks.private_motor import built
from ratehouse.databases.sql_text import identifier, literal

RUN = "import duckdb, sys; duckdb.connect(sys.argv[1], True).execute('set enable_progress_bar = false;' + sys.argv[2])"


def hand_written_join(warehouse: Path, prospects: Path) -> str:
    """What an analyst would write: one join for each term of `rate_tables`, and the product of their rows."""
    with duckdb.connect(str(warehouse), read_only=True) as connection:
        terms = connection.execute("""
            select target, term, factor, count(lower_bound) > 0, second_factor, count(second_lower_bound) > 0
            from rate_tables group by all order by all
        """).fetchall()
    joins, products = [], {"frequency": [], "severity": []}
    for number, (target, term, *sides) in enumerate(terms):
        rows, matches = f"term_{number}", ["true"]
        for side, factor, is_number in (("", *sides[:2]), ("second_", *sides[2:])):
            if factor and is_number:
                matches.append(f"{identifier(factor)} >= coalesce({rows}.{side}lower_bound, -1e9)")
                matches.append(f"{identifier(factor)} < coalesce({rows}.{side}upper_bound, 1e9)")
            elif factor:
                matches.append(f"{identifier(factor)}::text = {rows}.{side}level")
        table = f"from rate_tables where target = {literal(target)} and term = {literal(term)}"
        joins.append(f"join ({table}) as {rows} on {' and '.join(matches)}")
        products[target].append(f"{rows}.relativity")
    frequency, severity = (" * ".join(each) for each in products.values())
    return f"""
        copy (
            select contract_id, {frequency} as prior_frequency, prior_frequency * {severity} as pure_premium
            from {literal(prospects)} {" ".join(joins)}
        ) to '/dev/stdout' (format csv)
    """


def french_liability(data: Path, folder: Path) -> Iterator[Result]:
    book, warehouse = data / "retail/french_liability", folder / "french_liability.duckdb"
    build, prospects = built(book, folder), folder / "french_prospects.csv"
    columns = ["contract_id", *(book / "factors.txt").read_text().strip().split(",")]
    (risks := pd.read_parquet(book / "policies.parquet", columns=columns)).to_csv(prospects, index=False)
    work = f"`french_liability`, {len(risks):,} risks, into a file of {warehouse.stat().st_size / 1e6:.0f} MB"
    yield timed("builds", work, build, profile=profile(build))

    ours, theirs = (
        median_run([command(*each) for _ in range(3)])
        for each in (
            [*RATEHOUSE, "quote", warehouse, "--file", prospects, "--format", "csv"],
            [sys.executable, "-c", RUN, warehouse, hand_written_join(warehouse, prospects)],
        )
    )
    np.testing.assert_allclose(
        *(
            pd.read_csv(io.StringIO(run.output)).sort_values("contract_id")[["prior_frequency", "pure_premium"]]
            for run in (ours, theirs)
        ),
        rtol=1e-9,
    )
    join = against("a hand-written DuckDB join of the rate tables", ours.seconds, theirs.seconds)
    yield timed("quotes", f"The {len(risks):,} risks of `french_liability`, from CSV to CSV", ours, join)
