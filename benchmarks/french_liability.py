"""The largest public book: its build, its size on disk, its accuracy, and quoting all its rows."""

import io
import sys
from collections.abc import Iterator
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

from benchmarks.builds import profile
from benchmarks.measures import RATEHOUSE, Result, against, command, median_run, timed
from benchmarks.peers import t_boost
from benchmarks.private_motor import against_peers, built
from ratehouse.databases.sql_text import identifier, literal

RUN = "import duckdb, sys; duckdb.connect(sys.argv[1], True).execute('set enable_progress_bar = false;' + sys.argv[2])"


def hand_written_join(warehouse: Path, prospects: Path) -> str:
    """One join for each term of `rate_tables`. Steps are found for distinct values, so each join is on equality."""
    with duckdb.connect(str(warehouse), read_only=True) as connection:
        terms = connection.execute("""
            select target, term, factor, count(lower_bound) > 0, second_factor, count(second_lower_bound) > 0
            from rate_tables group by all order by all
        """).fetchall()
    joins, products = [], {"frequency": [], "severity": []}
    for number, (target, term, *sides) in enumerate(terms):
        rows, columns, matches = f"from rate_tables where (target, term) = ({literal(target)}, {literal(term)})", [], []
        for side, factor, is_number in (("", *sides[:2]), ("second_", *sides[2:])):
            if factor:
                columns.append(value := identifier(factor))
                within = f"{value} >= coalesce({side}lower_bound, -1e9) and {value} < coalesce({side}upper_bound, 1e9)"
                match = within if is_number else f"{value}::text = {side}level"
                matches.append(f"join (select distinct {value} from risks) on {match}")
        keys = ", ".join(columns)
        rates = f"(select {keys}{',' * bool(keys)} relativity as term_{number} from ({rows}) {' '.join(matches)})"
        joins.append(f"join {rates} using ({keys})" if keys else f"cross join {rates}")
        products[target].append(f"term_{number}")
    frequency, severity = (" * ".join(each) for each in products.values())
    return f"""
        create temp table risks as from {literal(prospects)};
        set disabled_optimizers = 'join_order';
        copy (
            select contract_id, {frequency} as prior_frequency, prior_frequency * {severity} as pure_premium
            from risks {" ".join(joins)}
        ) to '/dev/stdout' (format csv)
    """


def french_liability(data: Path, folder: Path) -> Iterator[Result]:
    book, warehouse = data / "retail/french_liability", folder / "french_liability.duckdb"
    build, prospects = built(book, folder), folder / "french_prospects.csv"
    columns = ["contract_id", *(book / "factors.txt").read_text().strip().split(",")]
    (risks := pd.read_parquet(book / "policies.parquet", columns=columns)).to_csv(prospects, index=False)
    work = f"`french_liability`, {len(risks):,} risks, into a file of {warehouse.stat().st_size / 1e6:.0f} MB"
    yield timed("builds", work, build, profile=profile(build))
    yield from against_peers(book, warehouse, build, {"t-boost": t_boost}, ["frequency"])[0]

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
