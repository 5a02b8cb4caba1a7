"""Servers that are set up in other ways than ours."""

import sqlite3
from datetime import date

import duckdb
import pytest
import sqlalchemy as sa
from sqlalchemy.dialects import mssql, oracle

from ratehouse.errors import BadInput
from ratehouse.presentations.exports.database import export_to_database
from ratehouse.presentations.exports.server_tables import Server
from tests.sources import column, read


def execute(url, *statements):
    engine = sa.create_engine(url, poolclass=sa.NullPool, isolation_level="AUTOCOMMIT", client_encoding="utf8")
    with engine.connect().execution_options(no_parameters=True) as connection:
        results = [connection.exec_driver_sql(each) for each in statements]
        return results[-1].fetchall() if results[-1].returns_rows else None


def database(postgres, name, encoding):
    execute(postgres, f"create database {name} template template0 encoding '{encoding}' locale 'C'")
    return postgres.removesuffix("postgres") + name


def test_any_encoding_and_style_of_dates_is_read(postgres):
    url = database(postgres, "legacy", "SQL_ASCII")
    execute(
        url,
        "alter database legacy set datestyle = 'SQL, DMY'",
        """create table "100% côté" (zone text, start_date date, end_date timestamptz, premium float8)""",
        r"""insert into "100% côté" select zone, '2023-03-04', '2023-04-03 12:00Z', 0.1
            from unnest(array['Rhône', convert_from('Rh\364ne', 'SQL_ASCII')]) as zone""",
    )
    row = {"zone": "Rhône", "start_date": "2023-03-04", "end_date": "2023-04-03", "premium": "0.1"}
    for wanted in (
        "100% côté",
        'public."100% côté"',
        """-- All of them.\nselect * from "100% côté" where start_date = '04/03/2023'""",
    ):
        assert read(f"{url}#{wanted}") == [row, row]


def test_sqlite_is_read_through_a_uri_and_after_a_comment(tmp_path):
    with sqlite3.connect(tmp_path / "a b.db") as connection:
        connection.execute('create table "5%.x" as select 2023 as year')
    url = f"sqlite:///file:{tmp_path}/a b.db?mode=ro&uri=true"
    for wanted in ('"5%.x"', '/* one row */ select * from "5%.x"'):
        assert column(f"{url}#{wanted}", "year") == ["2023"]
    with pytest.raises(BadInput, match="no such file"):
        read(url.replace("a b", "other"))


@pytest.mark.parametrize("encoding", ["LATIN1", "WIN1252", "SQL_ASCII"])
def test_a_warehouse_is_exported_to_any_encoding(postgres, case_book, run, encoding):
    url = database(postgres, encoding.lower(), encoding)
    run("export", case_book.path, "-o", url, "--schema", "100%")
    assert execute(url, 'select count(*) from "100%".contract_years') == [(5,)]
    assert execute(url, """select obj_description('"100%".reserves'::regclass) is not null""") == [(True,)]


def test_long_names_are_shortened_and_text_is_never_changed_to_fit(postgres):
    url, long = database(postgres, "narrow", "LATIN1"), "é" * 40
    source = duckdb.connect()
    source.execute(
        f"""create table cells as select 1::bigint as "{long}a", date '2023-01-01' as "{long}b%", 'é' as zone"""
    )
    for _ in range(2):
        first, second = export_to_database(source, ["cells"], url, None, False)
    assert first != second and execute(url, "select * from cells") == [(1, date(2023, 1, 1), "é")]
    assert execute(url, "select col_description('cells'::regclass, 2)") == [(f"{long}b%.",)]
    source.execute("update cells set zone = 'Łódź'")
    with pytest.raises(BadInput, match='LATIN1 cannot hold "Łódź", of cells.zone'):
        export_to_database(source, ["cells"], url, None, False)


@pytest.mark.parametrize(
    ("dialect", "short", "long"), [(mssql, "NVARCHAR(max)", "NVARCHAR(max)"), (oracle, "NVARCHAR2(2000)", "CLOB")]
)
def test_text_keeps_its_accents_and_can_be_joined_on_servers_that_are_not_run_here(dialect, short, long):
    source = duckdb.connect()
    source.execute("create table cells as select 'a' as zone, repeat('a', 3000) as note")
    table = Server(dialect.dialect(), "UTF8").table(source, "cells", sa.MetaData())
    zone, note = (each.type.compile(dialect.dialect()) for each in table.columns)
    assert zone == short and note.endswith(long)
