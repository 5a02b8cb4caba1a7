"""Rows keep their order, in sources so large that DuckDB reads them on several threads.

The order gives the row numbers of messages, and decides which of two transactions applies last.
"""

import duckdb
import pytest

from ratehouse.books.book import Book
from ratehouse.intake.staging import stage_book, staging_connection

ROWS = 500_000
POLICIES = f"""
    select (range + 1)::text as contract_id, case when range % 1000 = 0 then 'NA' else 'V' || range end as vehicle_id,
        date '2020-01-01' + (range % 300)::int as start_date, date '2021-12-31' as end_date,
        repeat('x', 40) as remark
    from range({ROWS})
"""


def copied(path, query=POLICIES, options=""):
    duckdb.execute(f"copy ({query}) to '{path}' {options}")
    return str(path)


def pattern(folder):
    for number in range(2):
        copied(folder / f"part{number}.csv", f"from ({POLICIES}) limit {ROWS // 2} offset {number * ROWS // 2}")
    return str(folder / "part*.csv")


SOURCES = {
    "clean text": lambda folder: copied(folder / "given.csv"),
    "untidy text": lambda folder: copied(folder / "given.csv", options="(delimiter ';')"),
    "pattern": pattern,
    "typed parquet": lambda folder: copied(
        folder / "given.parquet", f"select * replace (contract_id::double as contract_id) from ({POLICIES})"
    ),
    "parquet of text": lambda folder: copied(folder / "given.parquet", f"select columns(*)::text from ({POLICIES})"),
    "relation": lambda folder: duckdb.read_csv(copied(folder / "given.csv")),
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", SOURCES)
def test_each_row_has_the_number_of_its_place_in_the_source(kind, tmp_path):
    book = Book({"policies": SOURCES[kind](tmp_path)})
    with staging_connection(tmp_path) as connection:
        connection.execute("set threads = 4")
        staged = stage_book(connection, book, tmp_path).inputs["policies"]
        in_place = connection.execute(f"select count(*) from {staged.relation} where row_number = contract_id::int")
        assert in_place.fetchall() == [(ROWS,)]
