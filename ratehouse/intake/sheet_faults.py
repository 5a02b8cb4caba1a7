"""The cells of a sheet that its reader gives as empty, though they are not: errors, and formulas never worked out."""

import io
import posixpath
import re
import zipfile
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring, iterparse

Cells = dict[tuple[int, int], str]
Span = tuple[tuple[int, int], tuple[int, int]]


def faulty_cells(path: Path, sheet: str) -> tuple[Cells, list[Span]] | None:
    """By row and column, what each shows, and merged cells that the reader misses. None if the format hides them."""
    if not zipfile.is_zipfile(path):
        return _in_xls(path, sheet), []
    with zipfile.ZipFile(path) as archive:
        if "content.xml" in archive.namelist():
            return _in_ods(archive, sheet)
        return (_in_xlsx(archive, sheet), []) if "xl/workbook.xml" in archive.namelist() else None


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def _in_xlsx(archive: zipfile.ZipFile, sheet: str) -> Cells:
    workbook = fromstring(archive.read("xl/workbook.xml"))
    links = {each.get("Id"): each.get("Target", "") for each in fromstring(archive.read("xl/_rels/workbook.xml.rels"))}
    link = next(_attributes(each)["id"] for each in workbook.iterfind(".//{*}sheet") if each.get("name") == sheet)
    content = archive.read(posixpath.normpath(posixpath.join("/xl", links[link])).lstrip("/"))
    if not re.search(rb"""t=["']e["']|<(\w+:)?f[ />]""", content):
        return {}

    faults, formulas, results, row = {}, {}, set(), -1
    for _, element in iterparse(io.BytesIO(content)):
        if _tag(element) != "row":
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        for cell in element:
            column = _column_number(cell.get("r", "")) if cell.get("r") else column + 1
            formula, value = cell.find("{*}f"), cell.findtext("{*}v")
            if cell.get("t") == "e":
                faults[row, column] = value or "#VALUE!"
            elif formula is not None:
                formulas[row, column] = f"={formula.text or ''}"
                results.add(value)
                # Only a formula of text may have the empty result.
                if not value and cell.get("t") not in ("str", "inlineStr"):
                    faults[row, column] = formulas[row, column]
        element.clear()
    # Some writers store 0 for every formula, and leave the work to the next program that opens the file.
    is_deferred = any(each.get("fullCalcOnLoad") in ("1", "true") for each in workbook.iterfind("{*}calcPr"))
    return faults | (formulas if is_deferred and results == {"0"} else {})


def _column_number(reference: str) -> int:
    letters = reference.rstrip("0123456789").upper()
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _in_ods(archive: zipfile.ZipFile, sheet: str) -> tuple[Cells, list[Span]]:
    tables = fromstring(archive.read("content.xml")).iterfind(".//{*}table")
    table = next(each for each in tables if _attributes(each).get("name") == sheet)
    faults: Cells = {}
    spans, row = [], 0
    for line in table.iterfind(".//{*}table-row"):
        rows, column = int(_attributes(line).get("number-rows-repeated", 1)), 0
        for cell in line:
            about = _attributes(cell)
            columns = int(about.get("number-columns-repeated", 1))
            is_error = "error" in [value for name, value in cell.attrib.items() if name.endswith("}value-type")]
            if is_error or ("formula" in about and "value-type" not in about and not len(cell)):
                shown = "".join(cell.itertext()) or "=" + about.get("formula", "").partition("=")[2]
                faults |= {(row + down, column + across): shown for down in range(rows) for across in range(columns)}
            if (height := int(about.get("number-rows-spanned", 1))) > 1:
                spans.append(((row, column), (row + height - 1, column)))
            column += columns
        row += rows
    return faults, spans


def _in_xls(path: Path, sheet: str) -> Cells:
    import xlrd

    with xlrd.open_workbook(file_contents=path.read_bytes(), logfile=io.StringIO(), on_demand=True) as workbook:
        cells = workbook.sheet_by_name(sheet)
        return {
            (row, column): xlrd.error_text_from_code.get(cells.cell_value(row, column), "#VALUE!")
            for row in range(cells.nrows)
            if xlrd.XL_CELL_ERROR in cells.row_types(row)
            for column, kind in enumerate(cells.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        }
