"""One simulated book, built from situations and from transactions."""

from collections.abc import Iterator
from pathlib import Path

import duckdb
import numpy as np

from benchmarks.builds import profile, simulated
from benchmarks.measures import RATEHOUSE, Result, against, command, timed

CONTRACTS = 150_000
# A quarter of the terms get a dearer second half, and a tenth are cancelled half-way.
TERMS = """
    create view terms as
    select * exclude (start_date, end_date, premium), start_date as first_day, premium / 365 as daily,
        coalesce(end_date, make_date(year(start_date), 12, 31)) as last_day,
        first_day + ((last_day - first_day) // 2)::int as middle,
        case when last_day - first_day > 2 then hash(contract_id, vehicle_id, coverage, start_date) % 20 end as draw,
        case when draw < 5 then 'endorsement' when draw < 7 then 'cancellation' end as change
    from read_parquet('{folder}/policies.parquet')
"""
KEPT = "* exclude (first_day, last_day, middle, daily, draw, change)"
SHAPES = {
    "situations": f"""
        select {KEPT}, first_day as start_date, if(change is null, last_day, middle - 1) as end_date,
            daily * 365 as premium from terms
        union all select {KEPT}, middle, last_day, 1.2 * daily * 365 from terms where change = 'endorsement'
    """,
    "transactions": f"""
        select {KEPT}, 'new' as transaction_type, first_day - 10 as booking_date, first_day as start_date,
            last_day as end_date, daily * (last_day - first_day + 1) as written_premium from terms
        union all select {KEPT}, change, middle, middle, last_day,
            if(change = 'endorsement', 0.2, -1) * daily * (last_day - middle + 1) from terms where change is not null
    """,
}


def transactions(data: Path, folder: Path) -> Iterator[Result]:
    flags, runs, exposures = simulated(folder, CONTRACTS), {}, []
    with duckdb.connect() as connection:
        connection.execute("set enable_progress_bar = false;" + TERMS.format(folder=folder / f"book_{CONTRACTS}"))
        rows = {
            name: connection.execute(f"copy ({query}) to '{folder / name}.parquet'").fetchall()[0][0]
            for name, query in SHAPES.items()
        }
    for name in SHAPES:
        # The claims of the cancelled days are rejected.
        shape = ["--policies", folder / f"{name}.parquet", "--set", "max_rejected_share=0.1"]
        runs[name] = command(*RATEHOUSE, "build", *flags, *shape, "-o", folder / f"{name}.duckdb")
        with duckdb.connect(str(folder / f"{name}.duckdb"), read_only=True) as connection:
            exposures.append(connection.execute("select exposure from book_summary order by coverage").fetchall())
    np.testing.assert_allclose(*exposures, rtol=1e-9)
    run, plain = runs["transactions"], f"the same book as {rows['situations'] / 1e6:.1f} million situations"
    yield timed(
        "builds",
        f"{rows['transactions'] / 1e6:.1f} million simulated transactions",
        run,
        against(plain, run.seconds, runs["situations"].seconds),
        profile=profile(run),
    )
