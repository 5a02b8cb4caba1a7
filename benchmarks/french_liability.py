"""The largest public book: its build, its size on disk, its accuracy, quoting all its rows, and editing it."""

import io
import statistics
import sys
from collections.abc import Iterator
from pathlib import Path

import duckdb
import httpx
import numpy as np
import pandas as pd

import ratehouse
from benchmarks.builds import profile
from benchmarks.measures import RATEHOUSE, Result, against, command, duration, median_run, timed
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


def written_risks(book: Path, path: Path) -> pd.DataFrame:
    columns = ["contract_id", *(book / "factors.txt").read_text().strip().split(",")]
    (risks := pd.read_parquet(book / "policies.parquet", columns=columns)).to_csv(path, index=False)
    return risks


def french_liability(data: Path, folder: Path) -> Iterator[Result]:
    book, warehouse = data / "retail/french_liability", folder / "french_liability.duckdb"
    build, risks = built(book, folder), written_risks(book, prospects := folder / "french_prospects.csv")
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


def editor(data: Path, folder: Path) -> Iterator[Result]:
    """Each term is edited in turn, and the time is from the request to the whole answer that the page draws."""
    book, warehouse = data / "retail/french_liability", folder / "french_liability.duckdb"
    if not warehouse.exists():
        built(book, folder)
    written_risks(book, prospects := folder / "french_prospects.csv")
    quoting = command(*RATEHOUSE, "quote", warehouse, "--file", prospects, "--format", "csv")
    seconds = []
    with ratehouse.open(warehouse).edit(folder / "edits", open_browser=False) as running:
        address, token = running.url.split("/?token=")
        with httpx.Client(base_url=address, trust_env=False, timeout=60) as client:
            state = client.get("/state", params={"token": token}).json()
            for term in (each["name"] for each in state["terms"]):
                decisions = state["decisions"]
                decisions["tariff_edits"].append({"action": "cap", "term": term, "value": 1.1, "reason": "A trial"})
                body = {"revision": state["revision"], "decisions": decisions}
                answer = client.post("/change", params={"token": token, "term": term}, json=body).raise_for_status()
                state = answer.json()
                seconds.append(answer.elapsed.total_seconds())
    typical = statistics.median(seconds)
    work = f"An edit of `french_liability` in the editor, the median of {len(seconds)} in a row"
    comparison = f"{against('quoting the book', typical, quoting.seconds)}; the slowest took {duration(max(seconds))}"
    yield Result("quotes", [work, duration(typical), "", comparison], str(np.round(seconds, 2)))
