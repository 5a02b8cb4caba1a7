import csv
import json
import sqlite3

import duckdb
import openpyxl
import pytest
import sqlalchemy

from ratehouse.presentations.exports import database, rate_formulas
from ratehouse.presentations.exports.folder import export_to_folder
from ratehouse.presentations.exports.sheets import Sheet
from tests.awkward_books import ODD_COVERAGE, ODD_FACTOR, ODD_LEVELS
from tests.private_books import FACTORS
from tests.workbooks import calculated, recalculated


@pytest.mark.parametrize(
    ("name", "coverage", "groups", "history"),
    [
        (
            "demo",
            "liability",
            [
                ({"zone": "city", "activity": "haulage", "vehicle_class": "van"}, 12, 0),
                ({"zone": "country", "activity": "farming", "vehicle_class": "car"}, 2, 0.15),
            ],
            [(2025, 11, 4), (2023, 9.5, 0)],
        ),
        (
            "tuned",
            "glass",
            [({"zone": "town", "activity": "building", "colour": "red", "vehicle_class": "truck"}, 30, 0)],
            [(2025, 30, 5, 4000), (2024, 28, 2, 900), (2021, 20, 9, 100)],
        ),
        (
            "tuned",
            "glass",
            [({"zone": "town", "activity": "building", "colour": "red", "vehicle_class": "van"}, 3, 0)],
            [],
        ),
        (
            "tuned",
            "liability",
            [({"zone": "city", "activity": "haulage", "colour": "red", "vehicle_class": "truck"}, 30, 0)],
            [(2025, 30, 0)],
        ),
        ("zones", "large_losses", [({"zone": "a"}, 3, 0), ({"zone": "b"}, 2, 0)], []),
        (
            "odd_names",
            ODD_COVERAGE,
            [
                ({"order": level, "frequency": "x1", ODD_FACTOR: "only", "Driver Age": "other"}, 2, 0)
                for level in ODD_LEVELS
            ],
            [(2023, 8, 9)],
        ),
        (
            "ruled",
            "all",
            [
                (dict(zip(FACTORS, levels, strict=True)), 1, 0)
                for levels in [
                    ("17", 300, "0", "diesel", "private", "red", "P000007"),
                    (24.5, "64", 3.5, "diesel", "never seen", "white", "P000050"),
                    ("unknown", "73 to 80", 40, "electric", "private", "plain", "abroad"),
                    ("27 to 32", 10, 20, "petrol", "business", "blue", "P000001"),
                ]
            ],
            [(2025, 4, 2)],
        ),
    ],
)
@pytest.mark.slow
def test_the_workbook_agrees_with_quote_to_the_cent(name, coverage, groups, history, request, run, tmp_path):
    book = request.getfixturevalue(name)
    run("export", book.path, "-o", tmp_path / "tariff.xlsx")
    cells = {"B4": coverage}
    for first_row, rows in ((8, [[*levels.values(), *rest] for levels, *rest in groups]), (19, history)):
        cells |= {
            f"{column}{number}": value
            for number, row in enumerate(rows, first_row)
            for column, value in zip("ABCDEFGHI", row, strict=False)
        }
    lines = [{"levels": levels, "vehicles": vehicles, "surcharge": surcharge} for levels, vehicles, surcharge in groups]
    lines += [dict(zip(("year", "exposure", "claim_count", "claim_amount"), year, strict=False)) for year in history]
    expected = book.row(
        "select pure_premium, total_premium from quote(?)",
        json.dumps([line | {"coverage": coverage} for line in lines]),
    )
    sheet = recalculated(tmp_path / "tariff.xlsx", cells)
    assert (sheet["experience"], sheet["Total premium"]) == pytest.approx(expected, abs=0.005)


@pytest.mark.slow
def test_the_workbook_gives_no_price_for_a_level_that_it_does_not_know(demo, run, tmp_path):
    run("export", demo.path, "-o", tmp_path / "tariff.xlsx")
    assert recalculated(tmp_path / "tariff.xlsx", {"A8": "CITY"})["Total premium"] == "#N/A"


def test_a_level_that_looks_like_a_formula_stays_text(odd_names, run, tmp_path):
    run("export", odd_names.path, "-o", tmp_path / "tariff.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "tariff.xlsx")
    assert {cell.data_type for sheet in workbook for row in sheet for cell in row if cell.value == "=1+1"} == {"s"}
    assert len(workbook["Quote"].data_validations.dataValidation) > 4
    run("export", odd_names.path, "-o", tmp_path / "tables", "--format", "csv")
    with (tmp_path / "tables/tariff_cells.csv").open(encoding="utf-8-sig") as file:
        assert {row["order"] for row in csv.DictReader(file)} == {"'=1+1", *ODD_LEVELS} - {"=1+1"}


def test_a_folder_gets_every_table_and_keeps_the_users_files(case_book, run, tmp_path):
    (tmp_path / "reserves.parquet").write_text("mine")
    assert "did not write" in run("export", case_book.path, "-o", tmp_path, status=2)
    for _ in range(2):
        run("export", case_book.path, "-o", tmp_path / "tables")
        (tmp_path / "tables/notes.txt").write_text("mine")
    assert sorted(path.stem for path in (tmp_path / "tables").glob("*.parquet")) == case_book.tables
    assert duckdb.execute(f"from '{tmp_path}/tables/contract_years.parquet' order by all").fetchall() == case_book.rows(
        "from contract_years order by all"
    )


def test_sqlite_keeps_a_table_that_is_not_ours(case_book, run, tmp_path):
    with sqlite3.connect(tmp_path / "bi.db") as connection:
        connection.execute("create table contracts (mine)")
    assert "has contracts, which Ratehouse did not write" in run(
        "export", case_book.path, "-o", f"sqlite:///{tmp_path}/bi.db", status=2
    )


@pytest.mark.parametrize(("engine_name", "clashes"), [("sqlite", True), ("duckdb", True), ("postgres", False)])
@pytest.mark.parametrize("theirs", ['table "RESERVES"', 'view "Reserves"'])
def test_each_database_has_its_own_rule_for_the_case_of_names(
    engine_name, clashes, theirs, case_book, run, request, tmp_path
):
    url = request.getfixturevalue("postgres") if engine_name == "postgres" else f"{engine_name}:///{tmp_path}/bi.db"
    engine = sqlalchemy.create_engine(url, poolclass=sqlalchemy.NullPool)
    with engine.begin() as connection:
        connection.exec_driver_sql(f"create {theirs} as select 7 as mine")
    export = ["export", case_book.path, "-o", url, "--tables", "reserves"]
    assert ("did not write" in run(*export, status=2 * clashes)) == clashes
    with engine.begin() as connection:
        assert connection.exec_driver_sql(f"select * from {theirs.split()[1]}").fetchall() == [(7,)]
    run(*export, "--force")
    with engine.begin() as connection:
        assert "triangle" in connection.exec_driver_sql("select * from reserves").keys()  # noqa: SIM118
        connection.exec_driver_sql("drop table reserves")
        connection.exec_driver_sql("drop table ratehouse_exported_tables")


@pytest.mark.parametrize("engine_name", ["sqlite", "postgres"])
def test_a_database_gets_all_the_tables_or_none(engine_name, case_book, odd_names, run, request, tmp_path, monkeypatch):
    url = request.getfixturevalue("postgres") if engine_name == "postgres" else f"sqlite:///{tmp_path}/bi.db"
    assert "s3cr" not in run("export", odd_names.path, "-o", url)
    fill = database._fill

    def failing_late(result, target, table):
        if table.name == "tariff_vehicles":
            target.exec_driver_sql("select * from a_fault")
        fill(result, target, table)

    monkeypatch.setattr(database, "_fill", failing_late)
    assert "a_fault" in run("export", case_book.path, "-o", url, status=2)
    with sqlalchemy.create_engine(url, poolclass=sqlalchemy.NullPool).connect() as connection:
        assert set(connection.exec_driver_sql('select "order" from tariff_cells').scalars()) == set(ODD_LEVELS)
        assert connection.exec_driver_sql("select count(*) from contract_years").scalar() == odd_names.value(
            "select count(*) from contract_years"
        )


def test_a_csv_file_opens_rightly_in_a_spreadsheet(tmp_path):
    levels = ["+33", "-5", "-0.5", "-007", "-1+1", "@a", "Rhône"]
    source = duckdb.connect()
    source.execute("create table levels as select unnest(?) as level", [levels])
    source.execute("create table plain as select 'a' as level")
    export_to_folder(source, ["levels", "plain"], tmp_path / "out", "csv", False)
    written = (tmp_path / "out/levels.csv").read_text(encoding="utf-8").split()
    assert written == ["\ufefflevel", "'+33", "-5", "-0.5", "'-007", "'-1+1", "'@a", "Rhône"]
    assert (tmp_path / "out/plain.csv").read_bytes() == b"level\na\n"


def test_the_workbook_takes_no_date_for_a_number_and_finds_a_long_key(tmp_path):
    """Each formula is tried alone. The level holds any number, and the key is 80 factors long."""
    levels = Sheet(
        "Levels",
        ["factor_number", "level_number", "level", "lower_bound", "upper_bound", "code"],
        [(1, 7, "all", -9, None, "all")],
    )
    adjustments = Sheet("Adjustments", ["lookup_key", "frequency_adjustment"], [("k1" + "-100" * 80, 1.5), ("k1", 2)])
    cells = {
        "12": 7,
        "-1.5": 7,
        3.5: 7,
        "all": 7,
        **dict.fromkeys(["2023-03-04", "3/4/2023", "12:30", "5%", "-"], 0),
    }
    book = openpyxl.Workbook()
    for table in (levels, adjustments):
        sheet = book.create_sheet(table.name)
        for row in [table.headers, *table.rows]:
            sheet.append(row)
    for number, cell in enumerate(cells, 1):
        found = rate_formulas.level_number(f"A{number}", f"C{number}", 1, levels)
        book.active.append([cell, f"={found}", "=" + rate_formulas.number_in(f"A{number}")])
    for numbers in (["100"] * 80, ["100"]):
        book.active.append(
            ["", "=" + rate_formulas.cell_adjustment(numbers, adjustments).replace("coverage_number", "1")]
        )
    book.save(tmp_path / "formulas.xlsx")
    assert [each.value for each in calculated(tmp_path / "formulas.xlsx").active["B"]] == [*cells.values(), 1.5, 1]
