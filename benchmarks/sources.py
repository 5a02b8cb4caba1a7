"""The memory that reading takes, for each kind of source at two sizes."""

import shutil
import sqlite3
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import duckdb

from benchmarks.measures import Result, command, duration, timed

READ = """
import sys
from pathlib import Path
from ratehouse.books.book import Book
from ratehouse.intake.staging import stage_book, staging_connection
folder = Path(sys.argv[2])
with staging_connection(folder) as connection:
    staged = stage_book(connection, Book({"policies": sys.argv[1]}), folder).inputs["policies"]
    print(*connection.execute(f"select count(start_date), round(sum(premium)) from {staged.relation}").fetchone())
"""
Rows = duckdb.DuckDBPyRelation


def _policies(count: int) -> Rows:
    return duckdb.sql(f"""
        select 'C' || range as contract_id, date '2020-01-01' + (range % 1400)::int as start_date,
            start_date + 364 as end_date, (range % 9973) / 4 as premium, (range % 3)::double as claim_count,
            ['Rhône', 'Nord', 'Var'][range % 3 + 1] as zone, (18 + range % 70)::double as age
        from range({count})
    """)


def _german(rows: Rows, path: str) -> None:
    dressed = "strftime(start_date, '%d.%m.%Y') as start_date, replace(premium::text, '.', ',') as premium"
    rows.select(f"* replace ({dressed})").write_csv(path, sep=";")


def _delta(rows: Rows, path: str) -> None:
    import deltalake

    deltalake.write_deltalake(path, rows.to_arrow_table())


def _transport(rows: Rows, path: str) -> None:
    import pyreadstat

    days = ", ".join(f"({name} - date '1960-01-01')::double as {name}" for name in ("start_date", "end_date"))
    formats = {"start_date": "DATE9.", "end_date": "DATE9."}
    pyreadstat.write_xport(rows.select(f"* replace ({days})").pl(), path, variable_format=formats)


def _sqlite(rows: Rows, path: str) -> str:
    with sqlite3.connect(path) as database:
        dated = rows.select("* replace (start_date::text as start_date, end_date::text as end_date)")
        dated.df().to_sql("policies", database, index=False)
    return f"sqlite:///{path}"


def _workbook(rows: Rows, path: str) -> None:
    rows.pl().write_excel(path)


def _r(rows: Rows, path: str) -> None:
    import rdata

    frame = rows.select("* exclude (end_date) replace ((start_date - date '1970-01-01')::double as start_date)").df()
    rdata.write_rds(path, frame.astype({"zone": "category", "contract_id": "category"}))


# By kind, the larger number of rows and a writer, which may return the source's name.
Kinds = dict[str, tuple[int, Callable[[Rows, str], str | None]]]
STREAMED: Kinds = {
    "clean CSV": (5_000_000, Rows.write_csv),
    "German CSV": (5_000_000, _german),
    "Delta": (5_000_000, _delta),
    "SAS transport": (5_000_000, _transport),
    "SQLite": (5_000_000, _sqlite),
}
WHOLE: Kinds = {"`.xlsx`": (300_000, _workbook), "`.rds`": (300_000, _r)}


def streamed_sources(data: Path, folder: Path) -> Iterator[Result]:
    return _read(STREAMED, folder)


def whole_sources(data: Path, folder: Path) -> Iterator[Result]:
    return _read(WHOLE, folder)


def _read(kinds: Kinds, folder: Path) -> Iterator[Result]:
    for kind, (most, write) in kinds.items():
        runs = []
        for count in (most // 10, most):
            (own := folder / "source").mkdir()
            source = write(rows := _policies(count), str(own / "given.data")) or own / "given.data"
            runs.append(command(sys.executable, "-c", READ, source, own))
            assert runs[-1].output == "{} {}".format(*rows.aggregate("count(*), round(sum(premium))").fetchall()[0])
            shutil.rmtree(own)
        small, large = runs
        tenth = f"a tenth of them take {duration(small.seconds)} and {small.gigabytes:.1f} GB"
        yield timed("reading", f"{most:,} simulated rows from {kind}", large, tenth)
