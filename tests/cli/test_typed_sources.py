"""Workbooks, Parquet and databases, whose cells have types, faults and zones of their own."""

import csv
import shutil
import sqlite3
import subprocess
from datetime import date, datetime
from decimal import Decimal

import duckdb
import openpyxl
import pandas
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import sqlalchemy
import xlsxwriter
import xlwt

from tests.books import CASES, ratehouse, write

POLICIES = ["contract_id", "year", "vehicle_count", "zone", "remark"]
# Half past midnight on 1 January 2023, in Paris.
NEW_YEAR = pandas.Timestamp("2022-12-31 23:30", tz="UTC")


@pytest.fixture
def shown(run):
    def show(flag, source, *more):
        return list(csv.reader(run("check", flag, source, "--show", *more).splitlines()))[1:]

    return show


def workbook(path, *rows, merged=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(path)
    return path


def converted(path, suffix):
    if not shutil.which("localc"):
        pytest.skip("needs LibreOffice")
    profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    command = ["localc", profile, "--headless", "--convert-to", suffix, "--outdir", path.parent / "saved", path]
    subprocess.run(command, check=True, capture_output=True)
    return path.parent / "saved" / f"{path.stem}.{suffix}"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["A", 2022, "#DIV/0!", "x", ""], 'row 2, vehicle_count: "#DIV/0!" is an error'),
        (["A", 2022, "#N/A", "x", ""], 'row 2, vehicle_count: "#N/A" is an error'),
        (["A", 2022, 1, "#REF!", ""], 'row 2, zone: "#REF!" is an error'),
        (["A", 2022, "=1+1", "x", ""], 'row 2, vehicle_count: "=1+1" is a formula with no stored value'),
    ],
)
def test_a_faulty_cell_rejects_its_row_unless_its_column_is_not_used(run, tmp_path, row, message):
    path = workbook(
        tmp_path / "book.xlsx", ["Policies"], [], [None, *POLICIES], [None, "B", 2022, 1, "x", "#N/A"], [None, *row]
    )
    printed = run("check", "--policies", path, "--factors", "zone", status=2)
    assert message in printed and "row 1," not in printed


def test_an_error_saved_as_text_is_no_level(run, tmp_path):
    path = write(tmp_path, policies="contract_id,year,zone\n" + "A,2022,x\n" * 150 + "B,2022,#REF!") / "policies.csv"
    assert 'row 151, zone: "#REF!"' in run("check", "--policies", path, "--factors", "zone")


def test_a_formula_that_its_writer_left_at_0_is_not_read_as_0(run, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, POLICIES[:3])
        sheet.write_row(1, 0, ["A", 2022, "=1+1"])
    assert "no stored value" in run("check", "--policies", tmp_path / "book.xlsx", status=2)


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_formulas_errors_and_merged_cells_as_a_spreadsheet_saves_them(run, shown, tmp_path, suffix):
    rows = [["A", 2021, "=1+1", "x", '=""'], [None, 2022, '=IF(1,"",1)', None, None], ["B", 2022, "=1/0", "y", None]]
    path = converted(workbook(tmp_path / "book.xlsx", POLICIES, *rows, merged=["A2:A3", "D2:D3"]), suffix)
    assert 'row 3, vehicle_count: "#DIV/0!"' in run("check", "--policies", path, status=2)
    assert shown("--policies", path, "--set", "max_rejected_share=1")[:2] == [
        ["A", "2021", "2", "", "x"],
        ["A", "2022", "", "", "x"],
    ]


def test_the_old_excel_format_shows_its_errors_and_merged_cells(run, tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("policies")
    for column, name in enumerate(POLICIES[:3]):
        sheet.write(0, column, name)
    sheet.write_merge(1, 2, 0, 0, "A")
    sheet.write(1, 1, 2021)
    sheet.write(2, 1, 2022)
    sheet.row(1).set_cell_error(2, "#DIV/0!")
    book.save(tmp_path / "book.xls")
    printed = run("check", "--policies", tmp_path / "book.xls", status=2)
    assert 'row 1, vehicle_count: "#DIV/0!"' in printed and "row 2," not in printed


@pytest.mark.parametrize(
    ("zone", "setting", "day", "said"),
    [
        ("Europe/Paris", [], "2023-01-01", "Europe/Paris"),
        ("+01:00", [], "2023-01-01", "+01:00"),
        ("UTC", [], "2022-12-31", "UTC"),
        ("UTC", ["--set", "time_zone=asia/tokyo"], "2023-01-01", "Asia/Tokyo"),
    ],
)
@pytest.mark.parametrize("amount", [1.5, "1.5"])
def test_a_zone_comes_from_the_file_or_the_setting_and_not_the_machine(
    tmp_path, monkeypatch, zone, setting, day, said, amount
):
    dates = pa.array([NEW_YEAR], pa.timestamp("ns", zone))
    pq.write_table(pa.table({"occurrence_date": dates, "amount": [amount]}), tmp_path / "claims.parquet")
    monkeypatch.setenv("TZ", "Pacific/Auckland" if day < "2023" else "America/Los_Angeles")
    done = ratehouse("check", "--claims", tmp_path / "claims.parquet", "--show", *setting)
    assert done.stdout.splitlines()[1] == f"{day},1.5" and f"is dated in {said}" in done.stderr


def test_a_zone_in_text_is_its_own_unless_one_is_set(shown, run, tmp_path):
    path = (
        write(tmp_path, claims="occurrence_date,amount\n2022-12-31T23:30:00Z,1\n2023-01-01 00:30:00+01:00,1")
        / "claims.csv"
    )
    assert [row[0] for row in shown("--claims", path)] == ["2022-12-31", "2023-01-01"]
    assert [row[0] for row in shown("--claims", path, "--set", "time_zone=Europe/Paris")] == ["2023-01-01"] * 2
    assert "Europe/Paris" in run("check", "--claims", path, "--set", "time_zone=Europe/Pariss", status=2)


def test_postgresql_gives_its_values_whatever_the_zone_and_the_settings(shown, run, postgres, monkeypatch):
    engine = sqlalchemy.create_engine(postgres)
    with engine.begin() as connection:
        connection.exec_driver_sql("""
            create table typed as select 42::numeric(38, 10) as contract_id, 'V1'::bytea as vehicle_id,
                '2022-12-31 23:30Z'::timestamptz as start_date, 'infinity'::date as end_date,
                1.234::numeric(9, 3) as premium
        """)
    engine.dispose()
    monkeypatch.setenv("PGTZ", "Pacific/Auckland")
    flags = ["--policies", f"{postgres}#typed", "--set", "decimal_mark=comma"]
    assert shown(*flags) == [["42", "2022-12-31", "9999-12-31", "V1", "1.234"]]
    assert "start_date is dated in UTC" in run("check", *flags)
    assert shown(*flags, "time_zone=Europe/Paris")[0][1] == "2023-01-01"


def test_settings_for_text_never_touch_typed_values(shown, tmp_path):
    with sqlite3.connect(tmp_path / "book.db") as database:
        database.execute("create table claims as select '03/04/2023' as occurrence_date, 1.234 as amount")
    pq.write_table(pa.table({"occurrence_date": ["03/04/2023"], "amount": [Decimal("1.234")]}), tmp_path / "a.parquet")
    sheet = workbook(
        tmp_path / "a.xlsx", ["occurrence_date", "amount"], [date(2023, 4, 3), 1.234], ["3/4/2023", "1.234,5"]
    )
    settings = ["--set", "decimal_mark=comma", "date_order=dmy"]
    for source in (f"sqlite:///{tmp_path / 'book.db'}", tmp_path / "a.parquet", sheet):
        assert shown("--claims", source, *settings)[0] == ["2023-04-03", "1.234"]
    assert shown("--claims", sheet, *settings)[1] == ["2023-04-03", "1234.5"]


@pytest.mark.parametrize("contract", [Decimal("40.0000000000"), 40.0, b"40", 40])
def test_an_id_is_the_same_text_in_any_type(modelled, tmp_path, contract):
    policies = {"contract_id": [contract], "start_date": [datetime(2023, 1, 1)]}
    pq.write_table(pa.table(policies), tmp_path / "policies.parquet")
    models = modelled(
        policies=tmp_path / "policies.parquet", claims="contract_id,occurrence_date,amount\n40,2023-05-05,1"
    )
    assert models.rows("claim_costs", "fate") == [("used",)]
    # Plain dbt reads the file itself.
    models.variables["policies"], _ = {"path": str(tmp_path / "policies.parquet")}, models.built.pop("input_policies")
    models.connection.execute("drop view main_internal.input_policies")
    assert models.rows("input_policies", "contract_id") == [("40",)]


def test_an_infinite_end_is_still_in_force(modelled, tmp_path):
    duckdb.execute(
        f"copy (select date '2023-01-01' as start_date, date 'infinity' as end_date) to '{tmp_path / 'open.parquet'}'"
    )
    for policies in (tmp_path / "open.parquet", "start_date;end_date\n2023-01-01;infinity"):
        assert modelled("valuation_date=2023-12-31", policies=policies).rows("risk_years", "exposure") == [(1,)]


def test_digits_of_other_scripts_are_digits(shown, tmp_path):
    path = (
        write(tmp_path, claims="occurrence_date,amount\n２０２３／０３／０４,１，２３４．５\n2023年3月5日,١٢")
        / "claims.csv"
    )
    assert shown("--claims", path) == [["2023-03-04", "1234.5"], ["2023-03-05", "12"]]


def test_files_under_a_pattern_share_their_columns_and_their_folders_give_more(shown, run, tmp_path):
    for folder, columns in {
        "year=2021/zone=left%20bank": {"contract_id": [1], "Vehicle Count": [3]},
        "year=2022/zone=__HIVE_DEFAULT_PARTITION__": {"vehicle_count": [4.0], "Contract-ID": ["B"]},
    }.items():
        (tmp_path / "book" / folder).mkdir(parents=True)
        pq.write_table(pa.table(columns), tmp_path / "book" / folder / "part.parquet")
    (tmp_path / "book/_SUCCESS").touch()
    for source in (tmp_path / "book/**/*.parquet", tmp_path / "book", tmp_path / "book/year=*"):
        assert shown("--policies", source, "--factors", "zone") == [
            ["1", "2021", "3", "left bank"],
            ["B", "2022", "4", ""],
        ]
    (tmp_path / "book/year=2022").rename(tmp_path / "book/year=last")
    assert 'year: its folder says "last"' in run("check", "--policies", tmp_path / "book", status=2)


def test_a_factor_with_decimal_commas_is_numbers_unless_it_has_few_values(shown, tmp_path):
    rows = "".join(f"{number},5;{number % 2},6\n" for number in range(30))
    path = write(tmp_path, policies="power;engine\n" + rows) / "policies.csv"
    assert shown("--policies", path, "--factors", "power,engine")[1] == ["1,6", "1.5"]


def test_check_lists_rows_that_break_a_rule_and_faulty_assumptions_in_one_pass(run, tmp_path):
    assumptions = write(
        tmp_path, loadings="coverage,tax\nall,18\ndamage,x", vehicle_types="vehicle_type,is_motor\nvan,ja"
    )
    inputs = ["--policies", CASES / "book/policies.csv", "--claims", CASES / "book/claims.csv"]
    printed = run("check", *inputs, "--assumptions", assumptions, status=2)
    for expected in [
        "policies.csv, row 8, end_date: ends before it starts",
        "claims.csv, row 7, liability: is empty",
        "claims.csv, row 8, contract_id: no cover",
        "claims.csv, row 10, claim_id: duplicate",
        "loadings.csv, row 1, tax: 18 must be at most 1",
        'loadings.csv, row 2, tax: "x" is not a number',
        'coverage: "all" is not a coverage of this book',
        "over max_rejected_share",
    ]:
        assert expected in printed
    assert "vehicle_types.csv, row" not in printed
