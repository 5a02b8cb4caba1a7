"""Files as people save them give the same rows as clean ones."""

import csv
import gzip
import io
import sqlite3
import subprocess
import sys
from datetime import date

import duckdb
import openpyxl
import pytest
import sqlalchemy
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ratehouse.building import findings
from tests.books import CASE_BOOK, CASES, write

CLEAN = """\
claim_id,contract_id,coverage,occurrence_date,amount
001,00042,Dégâts,2023-03-04,1234.5
002,00043,Vol,2023-11-25,80
003,00042,Dégâts,2024-01-02,-310.25
"""
HEADER, *ROWS = csv.reader(io.StringIO(CLEAN))


@pytest.fixture
def read(run, tmp_path):
    """Saves the content as a file, and gives back its rows as understood, or the refusal."""

    def show(content, *more, flag="--claims", status=0):
        path = tmp_path / "input.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return run("check", flag, path, "--show", *more, status=status)

    return show


@pytest.mark.parametrize("name", ["clean.csv", "french_excel.csv", "us_unicode_text.txt", "sas_export.csv"])
def test_the_case_files_read_alike(run, name):
    assert run("check", "--claims", CASES / "files" / name, "--show") == CLEAN


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
        *(CLEAN.replace(",", separator) for separator in (";", "\t", "|", ", ")),
        *(CLEAN.replace("\n", ending) for ending in ("\r\n", "\r", "\n\n", ",,\n")),
        gzip.compress(CLEAN.encode()),
        "sep=,\n" + CLEAN,
        "Claims, as at 2024\n\n" + CLEAN + ",,,,\nTotal,,,,1004.25\nSource: the claims system\n",
        CLEAN + "Total,,,,1004.25\n",
        CLEAN.replace("002,", ",".join(HEADER) + "\n002,"),
        CLEAN.replace("claim_id", " Claim-ID ").replace("occurrence_date", "OccurrenceDate"),
        CLEAN.replace("00042", '"=""00042"""'),
    ],
    ids=range(20),
)
def test_other_ways_to_save_a_file_read_alike(read, content):
    assert read(content) == CLEAN


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1 234,50 €", "-0,5", "1.000.000"], [1234.5, -0.5, 1e6]),
        (["$1,234.50", "($12.00)", "$ -", "7-"], [1234.5, -12, 0, -7]),
        (["1'234.5", "−3", "1.5E3"], [1234.5, -3, 1500]),
        (["12,5 %", "1,234"], [0.125, 1.234]),
        (["1,234", "1,000,000"], [1234, 1e6]),
        (["0,125", "7"], [0.125, 7]),
    ],
)
def test_numbers_are_read_by_their_column(read, cells, expected):
    shown = read("occurrence_year;amount\n" + "".join(f"2023;{cell}\n" for cell in cells))
    assert [float(line.split(",")[1]) for line in shown.splitlines()[1:]] == expected


@pytest.mark.parametrize(
    "cells",
    [
        ["04/03/2023", "25/11/2023"],
        ["3/4/23", "11/25/23"],
        ["04.03.2023", "25.11.2023"],
        ["20230304", "20231125"],
        ["44989", "45255.5"],
        ["04MAR2023:00:00:00", "25NOV2023"],
        ["4 mars 2023", "25 nov. 2023"],
        ["March 4, 2023", "Nov 25, 2023"],
        ["04-Mar-23", "25-Nov-23"],
        ["2023/03/04", "2023-11-25T23:10:00Z"],
        ["3/4/2023 11:00 PM", "11/25/2023 0:00"],
    ],
)
def test_dates_are_read_by_their_column(read, cells):
    assert (
        read("occurrence_date;amount\n" + "".join(f"{cell};1\n" for cell in cells))
        == "occurrence_date,amount\n2023-03-04,1\n2023-11-25,1\n"
    )


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=12)
@given(
    st.lists(
        st.tuples(st.dates(date(1970, 1, 1), date(2060, 1, 1)), st.integers(-(10**11), 10**11)), min_size=1, max_size=8
    )
)
def test_any_french_export_reads_back(read, claims):
    lines = [
        f"{day:%d/%m/%Y};" + f"{cents / 100:,.2f} €".replace(",", "\xa0").replace(".", ",") for day, cents in claims
    ]
    shown = read("\r\n".join(["Occurrence Date;Amount", *lines]).encode("cp1252"), "--set", "date_order=dmy")
    assert [(date.fromisoformat(day), float(value)) for day, value in csv.reader(shown.splitlines()[1:])] == [
        (day, cents / 100) for day, cents in claims
    ]


@pytest.mark.parametrize(
    ("row", "setting", "expected"),
    [
        ("04/03/2023;1", "date_order=mdy", "2023-04-03,1"),
        ("2023-01-01;1,234", "decimal_mark=comma", "2023-01-01,1.234"),
        ("2023-01-01;1.234", "decimal_mark=comma", "2023-01-01,1234"),
        ("23073;1", "serial_dates=sas", "2023-03-04,1"),
    ],
)
def test_an_ambiguous_column_is_refused_with_the_setting_that_settles_it(read, row, setting, expected):
    content = f"occurrence_date;amount\n{row}\n"
    assert f"--set {setting}" in read(content, status=2)
    assert read(content, "--set", setting).splitlines()[1] == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("occurrence_date,amount\n", "has a header and no rows"),
        ("occurrence_date,Amout\n2023-01-01,1\n", '--rename "Amout=amount"'),
        (
            "occurrence_date,amount\n31/02/2023,1\n25/01/2023,2\n",
            'input.csv, row 1, occurrence_date: "31/02/2023" is not a date (this column is day/month/year)',
        ),
        ("occurrence_date,amount\n2023-01-01,1,234.50\n", "more fields than the header"),
        ("occurrence_date,amount,\n2023-01-01,1,234.50,\n", "more fields than the header"),
        ("occurrence_date,amount\n2023-01-3x,1\n", '"2023-01-3x" is not a date'),
        ("occurrence_date,amount\n2023-01-01,1_000\n", '"1_000" is not a number'),
        ("occurrence_date,amount\n2023-01-01,inf\n", '"inf" is not a number'),
        ("occurrence_date,amount\n2023-01-01,$1\n2023-01-01,2 €\n", "mixes the currencies"),
        ("occurrence_date,amount,Amount\n2023-01-01,1,2\n", 'both "amount"'),
        (
            'claim_id,occurrence_date,amount\n"1,2023-01-01,1\n2,2023-01-01,1\n',
            "line 2: a quote is opened and not closed",
        ),
        (gzip.compress(CLEAN.encode() * 50)[:-20], "cut short"),
        (gzip.compress(b"occurrence_date,amount\n" + b"2023-01-01,1\n" * 3_000_000), "unpacks to over"),
        ("occurrence_date,amount\n" + "1" * 2_100_000, "over the limit"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\r", "is not text"),
        (b"PAR1 and no more", "damaged"),
        (CLEAN.encode() + b"4,1,\xe9,2023-01-01,1\n", "line 2: is UTF-8, and other lines are not"),
        (CLEAN.replace("Dégâts", "Ущерб").encode("cp1251"), "--set encoding="),
        (b"PK\x03\x04 and no more", "is not a workbook"),
    ],
    ids=range(20),
)
def test_a_bad_file_is_refused_with_its_cause(read, content, message):
    assert message in read(content, status=2)


def test_a_customer_called_total_is_kept_and_na_is_no_vehicle(read):
    content = "contract_id,vehicle_id,occurrence_year,amount\nA,NA,2023,1\nTotal,V,2023,2\n"
    assert read(content).splitlines()[1:] == ["A,,2023,1", "Total,V,2023,2"]


def test_coded_values_take_any_case_and_language(read):
    shown = read(
        "occurrence_year,amount,status,flat_rate,liability\n2023,1,Closed Without-Payment,Oui,50%\n2023,1,OPEN,0,1\n"
    )
    assert shown.splitlines()[1:] == ["2023,1,0.5,closed_without_payment,true", "2023,1,1,open,false"]


@pytest.mark.parametrize("ages", ["12,24,36", "1,2,3", "0,1,2", "12m,24m,36m", "Dev 1,Dev 2,Dev 3", "1.2E+01,24,36"])
def test_wide_triangles_become_cells(read, ages):
    shown = read(
        f"Paid claims\nAccident year,{ages}\n2021,100,150,165\n2022,110,176,\n2023,120\nTotal,330,326,165\n",
        flag="--triangles",
    )
    assert shown.split() == [
        "origin,age,cumulative",
        "2021,12,100",
        "2021,24,150",
        "2021,36,165",
        "2022,12,110",
        "2022,24,176",
        "2023,12,120",
    ]


@pytest.mark.parametrize("year", ["2,021", "2.021", "2\xa0021", "2.021E+03"])
def test_an_origin_may_be_dressed_as_an_amount(read, year):
    assert read(f"origin;age;cumulative\n{year};12;5\n", flag="--triangles").split()[1] == "2021,12,5"


def test_a_wide_triangle_does_not_lose_a_column_with_a_bad_header(read):
    assert '"12x" is not an age' in read("origin,12x,24,36\n2021,1,2,3\n", flag="--triangles", status=2)


def test_a_workbook_is_read_from_the_sheet_that_fits(run, tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Read me"])
    for title in ("Recent", "Older"):
        sheet = workbook.create_sheet(title)
        for row in [["Claims"], [], HEADER, *([*row[:3], date.fromisoformat(row[3]), float(row[4])] for row in ROWS)]:
            sheet.append([None, *row])
        if title == "Recent":
            workbook.save(tmp_path / "one.xlsx")
    workbook.save(tmp_path / "two.xlsx")
    assert run("check", "--claims", tmp_path / "one.xlsx", "--show") == CLEAN
    assert "Recent, Older could each be" in run("check", "--claims", tmp_path / "two.xlsx", status=2)
    assert run("check", "--claims", f"{tmp_path / 'two.xlsx'}#older", "--show") == CLEAN


def test_parquet_and_patterns_of_files(run, tmp_path):
    header, *lines = CLEAN.splitlines()
    write(tmp_path, part1=f"{header}\n{lines[0]}", part2="\n".join([header, *lines[1:]]).replace(",", ";"))
    assert run("check", "--claims", tmp_path / "part*.csv", "--show") == CLEAN
    for types in ("all_varchar = true", "types = {'amount': 'decimal(9, 2)', 'occurrence_date': 'timestamp'}"):
        duckdb.execute(f"copy (from read_csv('{CASES / 'files/clean.csv'}', {types})) to '{tmp_path / 'a[1].parquet'}'")
        assert run("check", "--claims", tmp_path / "a[1].parquet", "--show") == CLEAN


def test_one_untidy_cell_far_down_a_repeating_column_is_cleaned(run, tmp_path):
    rows = "select 2023 as year, if(range = 60000, ' glass ', 'glass') as coverage from range(60001)"
    duckdb.execute(f"copy ({rows}) to '{tmp_path / 'policies.parquet'}'")
    shown = run("check", "--policies", tmp_path / "policies.parquet", "--show")
    assert shown.splitlines()[1:] == ["2023,glass"] * 60001


def test_check_finds_the_same_when_it_takes_the_policies_for_many(run, monkeypatch):
    flags = ["check", *CASE_BOOK[:4]]
    as_few = run(*flags, status=2)
    monkeypatch.setattr(findings, "MANY_ROWS", 0)
    assert run(*flags, status=2) == as_few
    assert "claims.csv, row 8, contract_id: no cover for this claim" in as_few


def test_ids_spelled_differently_are_pointed_out(run, tmp_path):
    write(tmp_path, policies="contract_id,year\n00042,2023", claims="contract_id,occurrence_year,amount\n42.0,2023,5")
    assert "normalise_ids=true" in run(
        "check", "--policies", tmp_path / "policies.csv", "--claims", tmp_path / "claims.csv", status=2
    )


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"loading": "tax\n0.1"}, 'Did you mean "loadings"'),
        ({"loadings": "coverage,comission\nall,0.1"}, 'Did you mean "commission"'),
        ({"loadings": "coverage,tax\nall,18"}, "loadings.csv, row 1, tax: 18 must be at most 1"),
        ({"large_loss_thresholds": "coverage,threshold\na,1\na,2"}, "row 2, coverage: repeats row 1"),
        ({"inflation_indices": "index_name,year,value\na,2020,"}, "row 1, value: is empty"),
    ],
)
def test_assumptions_are_checked_like_inputs(run, tmp_path, tables, message):
    assert message in run(
        "check", "--claims", CASES / "files/clean.csv", "--assumptions", write(tmp_path, **tables), status=2
    )


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--set", "tarif_year=2020"], 'Did you mean "tariff_year"'),
        (["--set", "folds=1"], "from 2 up to 20"),
        (["--set", "folds=2.5"], "whole number"),
        (["--factors", "zones"], '"zone"'),
        (["--claims", "nowhere.csv"], "no such file"),
        (["--rename", "Nope=segment"], 'no input has a column "Nope"'),
    ],
)
def test_bad_usage_is_refused_before_any_build(run, tmp_path, flags, message):
    assert message in run("build", *CASE_BOOK, *flags, "-o", tmp_path / "book.duckdb", status=2)
    assert not list(tmp_path.iterdir())


def test_check_does_not_import_dbt():
    program = (
        "import sys; from ratehouse.cli import main; "
        f"assert main(['check', '--claims', {str(CASES / 'files/french_excel.csv')!r}]) == 0; "
        "assert 'dbt' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", program], capture_output=True).returncode == 0


def test_sqlite_tables_and_queries(run, tmp_path):
    with sqlite3.connect(tmp_path / "book.db") as database:
        database.execute(f'create table "order" ({", ".join(HEADER)})')
        database.executemany('insert into "order" values (?, ?, ?, ?, ?)', [[*row[:4], float(row[4])] for row in ROWS])
    url = f"sqlite:///{tmp_path / 'book.db'}"
    for wanted in ("order", "select * from \"order\" where coverage like '%' or claim_id = ':x#'"):
        assert run("check", "--claims", f"{url}#{wanted}", "--show") == CLEAN
    assert "no such table: claims" in run("check", "--claims", url, status=2)


def test_postgresql_is_read_and_its_password_is_never_shown(run, postgres):
    engine = sqlalchemy.create_engine(postgres)
    with engine.begin() as connection:
        connection.exec_driver_sql(
            "create schema raw; create table raw.claims (claim_id text, contract_id text, coverage text, "
            "occurrence_date date, amount numeric)"
        )
        connection.exec_driver_sql("insert into raw.claims values (%s, %s, %s, %s, %s)", list(map(tuple, ROWS)))
    engine.dispose()
    assert run("check", "--claims", f"{postgres}#raw.claims", "--show") == CLEAN
    printed = [
        run("check", "--claims", f"{postgres}#select * from raw.claims where coverage like 'V%'"),
        run("check", "--claims", f"{postgres}#missing", status=2),
        run("check", "--claims", postgres.replace("actuary", "nobody"), status=2),
        run("check", "--claims", postgres.replace("%40", "@").replace("%2F", "/"), status=2),
    ]
    assert "1 rows" in printed[0] and not any("s3cr" in each or "word@" in each for each in printed)


def test_a_nul_byte_and_a_huge_line_are_named_and_never_end_in_a_traceback(read):
    for rows in (3, 30_000):
        content = "claim_id,occurrence_date,amount\n" + "a,2023-01-01,1\n" * rows + "b\0,2023-01-01,1\n"
        assert f"line {rows + 2}: has a NUL byte" in read(content, status=2)
    long = "é" * 1_100_000
    assert read(f"claim_id,occurrence_date,amount\n{long},2023-01-01,1\n").splitlines()[1] == f"{long},2023-01-01,1"
    assert len(read(f"claim_id,occurrence_date,amount\na,2023-01-01,{long}\n", status=2)) < 5000
