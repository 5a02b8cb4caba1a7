"""The warehouse, as BI tools and analysts meet it."""

import json
import re
import shutil
import subprocess
import sys

import duckdb
import pytest
import sqlalchemy

from tests.books import ROOT

OLD_CLIENT = """
import duckdb, json, sys
assert duckdb.__version__.startswith("1.1.")
connection = duckdb.connect(sys.argv[1], read_only=True)
connection.execute("set enable_progress_bar = false")
tables = connection.execute("select table_schema, table_name from information_schema.tables").fetchall()
for schema, table in tables:
    connection.execute(f"select max(hash(t)) from {schema}.{table} as t").fetchall()
total = connection.execute("select total_premium from quote(?)", [sys.argv[2]]).fetchone()[0]
impact = "select change from premium_impact('premium_changes', 0.1) where cut = 'overall' and coverage = 'glass'"
change = connection.execute(impact).fetchone()[0]
print(json.dumps([len(tables), total, change]))
"""
REQUEST = json.dumps(
    [
        {"coverage": "glass", "vehicles": 3, "levels": {"zone": "city", "activity": "haulage", "vehicle_class": "van"}},
        {"coverage": "glass", "year": 2025, "exposure": 3, "claim_count": 1},
    ]
)


def test_every_table_and_column_is_described(demo):
    own = (
        "not internal and comment is null and schema_name <> 'main_assumptions' "
        "and not regexp_matches(table_name, '^(demo|standard)_')"
    )
    assert (
        demo.rows(
            f"select table_name from duckdb_tables() where {own} "
            f"union all select table_name || '.' || column_name from duckdb_columns() where {own}"
        )
        == []
    )
    assert demo.value("select count(*) from duckdb_columns() where not internal and comment = ''") == 0


@pytest.mark.parametrize("name", ["demo", "case_book", "odd_names", "published"])
def test_no_value_is_nan_or_infinite(name, request):
    book = request.getfixturevalue(name)
    columns = book.rows(
        "select table_name, column_name from duckdb_columns() "
        "where schema_name = 'main' and data_type = 'DOUBLE' and not internal"
    )
    checks = " union all ".join(
        f"""select '{table}' from {table} where not isfinite("{column}")""" for table, column in columns
    )
    assert book.rows(f"select distinct * from ({checks})") == []


def on_old_client(program, *arguments):
    client = ROOT / ".venv" / "duckdb-1.1"
    if not client.exists():
        pytest.skip("needs the old client that `make test` installs")
    command, environment = [sys.executable, "-S", "-c", program, *arguments], {"PYTHONPATH": str(client)}
    # A query that it cannot plan would never end.
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_a_plain_duckdb_1_1_client_quotes_a_tariff_of_many_factors(ruled):
    program = (
        "import duckdb, sys; connection = duckdb.connect(sys.argv[1], read_only=True); "
        "connection.execute('set enable_progress_bar = false'); print(connection.execute(sys.argv[2]).fetchone()[0])"
    )
    query = "select total_premium from quote('{\"levels\": {}}', on_unknown := 'average')"
    assert ruled.value("select count(distinct factor) from rate_tables") >= 5
    assert on_old_client(program, ruled.path, query) == pytest.approx(ruled.value(query))


def test_a_plain_duckdb_1_1_client_reads_every_table_and_macro(demo):
    assert on_old_client(OLD_CLIENT, demo.path, REQUEST) == pytest.approx(
        [
            demo.value("select count(*) from information_schema.tables"),
            demo.value("select total_premium from quote(?)", REQUEST),
            demo.value("select rate_change from tariff_summary where coverage = 'glass'"),
        ]
    )


def test_sqlalchemy_reflects_the_default_schema(demo, tmp_path):
    engine = sqlalchemy.create_engine(f"duckdb:///{shutil.copy(demo.path, tmp_path)}", connect_args={"read_only": True})
    metadata = sqlalchemy.MetaData()
    metadata.reflect(engine, schema="main", views=True)
    assert sorted(table.name for table in metadata.tables.values()) == demo.tables
    with engine.connect() as connection:
        assert connection.scalar(
            sqlalchemy.select(sqlalchemy.func.sum(metadata.tables["main.contract_years"].c.claim_count))
        ) == demo.value("select sum(claim_count) from book_summary")
    engine.dispose()


def test_measures_add_up_across_tables(demo):
    totals = [
        demo.row(f"select sum(exposure), sum(ultimate_count), sum(ultimate_cost) from {table}")
        for table in (
            "contract_years",
            "contract_cells",
            "tariff_cells",
            "book_summary",
            "one_way_tables where cut = 'fleet_size'",
        )
    ]
    assert totals == [pytest.approx(totals[0])] * len(totals)


@pytest.mark.parametrize(
    "query",
    re.findall(r"```sql\n(.*?)```", (ROOT / "docs/cookbook.md").read_text(), re.DOTALL),
    ids=lambda query: query[:40],
)
def test_every_query_of_the_cookbook_gives_rows(demo, query):
    assert demo.rows(query)


def test_the_macros_of_an_attached_warehouse_are_its_own(demo, case_book):
    """Another warehouse is the current database, with tables of the same names."""
    queries = {
        "select total_premium from {0}quote(?)": [REQUEST],
        "select factor, value from {0}unknown_levels(?)": [REQUEST.replace("city", "moon")],
        "select round(sum(new_premium), 4) from {0}premium_impact('{0}premium_changes', 0.1) having count(*) > 0": [],
    }
    right = [demo.rows(query.format(""), *given) for query, given in queries.items()]
    with duckdb.connect() as connection:
        connection.execute(f"attach '{demo.path}' as t (read_only); attach '{case_book.path}' as other (read_only)")
        for current in ("memory", "other"):
            connection.execute(f"use {current}")
            assert [
                connection.execute(query.format("t."), given).fetchall() for query, given in queries.items()
            ] == right
    assert all(right)
