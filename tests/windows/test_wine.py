"""A user's day on CPython for Windows, in a folder with a space and an accent."""

import json
import shutil

import openpyxl
import pytest

from tests.books import CASE_BOOK, CASES, Warehouse
from tests.comparison import assert_same_tables
from tests.windows.wine import Windows

pytestmark = pytest.mark.windows
# The same book, by paths as Windows writes them.
BUILD = [
    "build",
    *(str(each).replace(str(CASES / "book"), "mes données").replace("/", "\\") for each in CASE_BOOK),
    "-o",
    "tarif été.duckdb",
]


@pytest.fixture(scope="module")
def windows(tmp_path_factory):
    machine = Windows(tmp_path_factory.mktemp("windows"))
    try:
        machine.install()
        yield machine
    finally:
        machine.stop()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return shutil.copytree(CASES / "book", tmp_path_factory.mktemp("user") / "Zoé Müller/mes données").parent


@pytest.fixture(scope="module")
def ratehouse(windows, folder):
    assert windows.python("-c", "import sys; print(sys.platform)", cwd=folder).strip() == "win32"
    return lambda *arguments, status=0: windows.python("-m", "ratehouse", *arguments, cwd=folder, status=status)


@pytest.fixture(scope="module")
def book(ratehouse, folder):
    assert 'ratehouse report "tarif été.duckdb"' in ratehouse(*BUILD)
    return Warehouse(folder / BUILD[-1])


def test_a_build_gives_the_tables_that_it_gives_here(book, case_book):
    assert_same_tables(book, case_book, [name for name in case_book.tables if not name.startswith("build_")])


def test_a_quote_a_report_and_the_exports(book, ratehouse, folder):
    (folder / "devis d'été.csv").write_text("zone;vehicles\nnorth;2,5\n", encoding="cp1252")
    (quote,) = json.loads(ratehouse("quote", BUILD[-1], "--contract", "A", "--coverage", "liability", "--json"))
    assert quote["total_premium"] == pytest.approx(
        book.value("select total_premium from tariff_contracts where (contract_id, coverage) = ('A', 'liability')")
    )
    assert "1,liability,2.5," in ratehouse("quote", BUILD[-1], "--file", "devis d'été.csv", "--format", "csv")

    ratehouse("report", BUILD[-1], "-o", "comité.html")
    for target in ("tarif été.xlsx", "tables d'été"):
        ratehouse("export", BUILD[-1], "-o", target)
    assert "tarif été.duckdb" in (folder / "comité.html").read_text(encoding="utf-8")
    assert "Quote" in openpyxl.load_workbook(folder / "tarif été.xlsx").sheetnames
    assert len(list((folder / "tables d'été").glob("*.parquet"))) == len(book.tables)


def test_a_rebuild_redoes_what_changed_and_is_kept_if_the_warehouse_is_open(book, windows, folder):
    """Wine, like Windows, replaces no file that a program has open."""
    again = [*BUILD[:-1], "ouvert.duckdb", "--set", "renewal_cap=0.3"]
    shutil.copy(book.path, folder / "ouvert.duckdb")
    holder = (
        "import subprocess, sys; held = open('ouvert.duckdb', 'rb'); "
        "sys.exit(subprocess.call([sys.executable, '-m', 'ratehouse', *sys.argv[1:]]))"
    )
    assert "The finished result is in" in windows.python("-c", holder, *again, cwd=folder, status=2)
    cap = "select value from build_info where kind = 'setting' and name = 'renewal_cap'"
    assert [Warehouse(folder / name).value(cap) for name in ("ouvert.duckdb", "ouvert.new.duckdb")] == ["0.15", "0.3"]

    assert " steps were redone" in windows.python("-m", "ratehouse", *again, cwd=folder)
    assert Warehouse(folder / "ouvert.duckdb").value(cap) == "0.3"
    assert list(folder.glob(".ratehouse-*")) == []
