"""The exported workbook, as a spreadsheet calculates it."""

import random
import shutil
import subprocess

import openpyxl
import pytest


def recalculated(path, cells):
    """The first two columns of the quoting sheet, once these cells are typed in."""
    typed_into(path, cells)
    return {row[0]: row[1] for row in calculated(path)["Quote"].iter_rows(values_only=True)}


def typed_into(path, cells):
    """Types into the quoting sheet, and shuffles every table."""
    workbook = openpyxl.load_workbook(path)
    for cell, value in cells.items():
        workbook["Quote"][cell] = value
        if isinstance(value, str):
            workbook["Quote"][cell].data_type = "s"
    del workbook["Contracts"], workbook["Cells"]
    for table in (each for each in workbook if each.auto_filter.ref):
        rows = [[(cell.value, cell.data_type) for cell in row] for row in table.iter_rows(min_row=2)]
        random.Random(1).shuffle(rows)
        for row, contents in zip(table.iter_rows(min_row=2), rows, strict=True):
            for cell, (value, kind) in zip(row, contents, strict=True):
                cell.value, cell.data_type = value, kind
    workbook.save(path)


def calculated(path):
    """A workbook that was saved without its values, as LibreOffice calculates it."""
    if not shutil.which("soffice"):
        pytest.skip("needs LibreOffice")
    profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    subprocess.run(
        ["soffice", "--headless", profile, "--convert-to", "xlsx", "--outdir", path.parent / "calculated", path],
        check=True,
        capture_output=True,
    )
    return openpyxl.load_workbook(path.parent / "calculated" / path.name, data_only=True)
