"""What a workbook hides: sheets, a calendar of its own, formulas never worked out and stray cells."""

import struct
import zipfile
from datetime import date

import openpyxl
import pytest
import xlsxwriter
import xlwt

from ratehouse.errors import BadInput
from ratehouse.intake import binary_workbooks
from tests.books import CASES
from tests.sources import column, read

SOURCES = CASES / "sources"
HEADER = ["occurrence_date", "amount"]


def sheets(path, hidden=(), **tables):
    book = openpyxl.Workbook()
    del book["Sheet"]
    for name, rows in tables.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def old_format(path, *cells, is_1904=False):
    book = xlwt.Workbook()
    book.dates_1904 = is_1904
    book.add_sheet("notes")
    sheet = book.add_sheet("data")
    for position, (name, cell) in enumerate(zip([*HEADER, "recovery"], cells, strict=False)):
        sheet.write(0, position, name)
        sheet.write(1, position, cell)
    book.save(path)
    return path


@pytest.mark.parametrize("name", ["hidden.xlsx", "stray.xlsx", "stray.ods"])
def test_other_sheets_do_not_disturb_the_one_that_shows_the_claims(name):
    assert column(SOURCES / name, "amount", "claims") == ["5"]


def test_a_hidden_sheet_is_read_only_when_it_is_named(tmp_path):
    old, new = ([HEADER, [date(2023, 1, 1), amount]] for amount in (999, 5))
    path = sheets(tmp_path / "a.xlsx", ["claims"], Latest=new, claims=old)
    assert column(path, "amount", "claims") == ["5"] and column(f"{path}#claims", "amount", "claims") == ["999"]
    with pytest.raises(BadInput, match="no visible sheet holds the claims"):
        read(sheets(path, ["claims"], Cover=[["Read me"]], claims=old), "claims")


def test_a_plain_number_counts_days_as_its_workbook_does(tmp_path):
    assert set(column(SOURCES / "d1904.xlsx", "occurrence_date", "claims")) == {"2023-03-04"}
    for serial, is_1904 in ((43527, True), (44989, False)):
        path = old_format(tmp_path / "a.xls", serial, 1, is_1904=is_1904)
        assert column(path, "occurrence_date", "claims", serial_dates="excel") == ["2023-03-04"]


@pytest.mark.parametrize("flags", [0x20, 0x21])
def test_the_binary_format_says_its_calendar_in_one_bit(flags):
    """A record of 200 bytes, and then the workbook's properties."""
    records = b"\x83\x01\x00" + b"\x80\x01\xc8\x01" + b"\x99" * 200 + b"\x99\x01\x0c" + struct.pack("<III", flags, 0, 0)
    assert binary_workbooks.is_1904(records) == (flags == 0x21)


def test_a_formula_that_was_never_worked_out_is_no_value(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "array.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_column(1, 0, ["2023-01-01"] * 2)
        sheet.write_array_formula("B2:B3", "{=ROW(A1:A2)}")
    old = old_format(tmp_path / "a.xls", 44989, 1, xlwt.Formula("100+50"))
    for path in (SOURCES / "deferred.xlsx", tmp_path / "array.xlsx", old):
        assert all("open the workbook, and save it again" in each for each in column(path, "intake_error", "claims"))


def test_an_error_is_seen_in_an_old_workbook_that_has_a_theme():
    errors = column(SOURCES / "themed.xls", "intake_error", "claims")
    assert errors == ['recovery: "#DIV/0!" is an error of the spreadsheet', None]


@pytest.mark.parametrize("is_declared", [True, False])
def test_a_stray_cell_far_from_the_table_changes_nothing(is_declared, tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(2, 1, [*HEADER, "recovery"])
        sheet.merge_range("B4:B5", "2023-03-04")
        sheet.write_column(3, 2, [5, 6.5])
        sheet.write_formula("D5", "=1/0", None, "#DIV/0!")
        sheet.write("XFD20000", " ")
    with zipfile.ZipFile(path) as given, zipfile.ZipFile(tmp_path / "b.xlsx", "w") as copy:
        for name in given.namelist():
            copy.writestr(name, given.read(name).replace(b'ref="B3:XFD20000"', b'ref="A1"'))
    first, second = read(path if is_declared else tmp_path / "b.xlsx", "claims")
    assert first == {"occurrence_date": "2023-03-04", "amount": "5"}
    assert second == first | {"amount": "6.5", "intake_error": 'recovery: "#DIV/0!" is an error of the spreadsheet'}


def test_a_pattern_skips_the_lock_file_of_an_open_workbook(tmp_path):
    sheets(tmp_path / "a.xlsx", claims=[HEADER, ["2023-01-01", 5]])
    (tmp_path / "~$a.xlsx").write_bytes(b"\x05owner\0\0\0")
    assert column(tmp_path / "*.xlsx", "amount", "claims") == ["5"]
