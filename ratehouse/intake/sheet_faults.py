"""What a sheet's reader does not tell: errors, formulas never worked out, and the day from which dates count."""

import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from itertools import islice, product
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring, iterparse

from ratehouse.intake import binary_workbooks, open_documents

Cells = dict[tuple[int, int], str]
Span = tuple[tuple[int, int], tuple[int, int]]
WORKBOOK = "xl/workbook.xml"


@dataclass(frozen=True)
class SheetFacts:
    faults: Cells = field(default_factory=dict)
    """By row and column, what each faulty cell shows. The reader gives it as empty, or as 0."""
    spans: list[Span] = field(default_factory=list)
    """Merged cells."""
    is_1904: bool = False
    shows_faults: bool = True


def is_zipped(path: Path) -> bool:
    """`zipfile` looks at the end of a file, and would find the theme that an .xls file carries."""
    with path.open("rb") as file:
        return file.read(2) == b"PK"


def sheet_facts(path: Path, sheet: str, position: int) -> SheetFacts:
    if not is_zipped(path):
        faults, is_1904 = binary_workbooks.xls_facts(path, position)
        return SheetFacts(faults, is_1904=is_1904)
    with zipfile.ZipFile(path) as archive:
        if open_documents.CONTENT in archive.namelist():
            return _in_ods(archive, sheet)
        if WORKBOOK in archive.namelist():
            return _in_xlsx(archive, sheet)
        return SheetFacts(is_1904=binary_workbooks.is_1904(archive.read("xl/workbook.bin")), shows_faults=False)


def declared_size(path: Path, sheet: str) -> tuple[int, int] | None:
    """The rows and columns that a sheet of an .xlsx file says it has, or zeros. None in any other format."""
    if not is_zipped(path):
        return None
    with zipfile.ZipFile(path) as archive:
        if WORKBOOK not in archive.namelist():
            return None
        with archive.open(_part(archive, sheet)) as content:
            found = re.search(r"""dimension ref=["'](?:\w+:)?([A-Z]+\d+)""", content.read(4000).decode("latin-1"))
    row, column = _place(found[1]) if found else (-1, -1)
    return row + 1, column + 1


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def _part(archive: zipfile.ZipFile, sheet: str) -> str:
    sheets = fromstring(archive.read(WORKBOOK)).iterfind(".//{*}sheet")
    links = {each.get("Id"): each.get("Target", "") for each in fromstring(archive.read("xl/_rels/workbook.xml.rels"))}
    link = next(_attributes(each)["id"] for each in sheets if each.get("name") == sheet)
    return posixpath.normpath(posixpath.join("/xl", links[link])).lstrip("/")


def _in_xlsx(archive: zipfile.ZipFile, sheet: str) -> SheetFacts:
    workbook, part = fromstring(archive.read(WORKBOOK)), _part(archive, sheet)
    is_1904, is_deferred = (
        any(each.get(flag) in ("1", "true") for each in workbook.iterfind(f"{{*}}{tag}"))
        for tag, flag in (("workbookPr", "date1904"), ("calcPr", "fullCalcOnLoad"))
    )
    merged, has_formulas, seen = set(), False, b""
    with archive.open(part) as content:
        while block := content.read(8_000_000):
            seen = seen[-100:] + block
            merged |= set(re.findall(rb"""mergeCell ref=["'](\w+:\w+)["']""", seen))
            has_formulas = has_formulas or bool(re.search(rb"""t=["']e["']|[<:]f[ />]""", seen))
    faults = _faults_in_xlsx(archive, part, is_deferred) if has_formulas else {}
    return SheetFacts(faults, [_span(each.decode()) for each in merged], is_1904)


def _faults_in_xlsx(archive: zipfile.ZipFile, part: str, is_deferred: bool) -> Cells:
    """A writer that defers its formulas to the next program that opens the file stores 0 for them."""
    faults, row = {}, -1
    with archive.open(part) as content:
        for element in (each for _, each in iterparse(content) if _tag(each) == "row"):
            row, column = int(element.get("r", row + 2)) - 1, -1
            for cell in element:
                column = _column_number(cell.get("r", "")) if cell.get("r") else column + 1
                formula, value = cell.find("{*}f"), cell.findtext("{*}v")
                # Only a formula of text may have the empty result.
                is_text = cell.get("t") == "inlineStr" or (cell.get("t") == "str" and value is not None)
                if cell.get("t") == "e":
                    faults[row, column] = value or "#VALUE!"
                elif formula is not None and ((not value and not is_text) or (is_deferred and value == "0")):
                    is_array = formula.get("t") == "array" and formula.get("ref")
                    (top, left), (bottom, right) = _span(formula.get("ref", "")) if is_array else [(row, column)] * 2
                    places = product(range(top, bottom + 1), range(left, right + 1))
                    faults |= dict.fromkeys(islice(places, 2**20), f"={formula.text or ''}")
            element.clear()
    return faults


def _span(reference: str) -> Span:
    return _place(reference.partition(":")[0]), _place(reference.rpartition(":")[2])


def _place(reference: str) -> tuple[int, int]:
    return int(re.sub(r"\D", "", reference)) - 1, _column_number(reference)


def _column_number(reference: str) -> int:
    letters = reference.rstrip("0123456789").upper()
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _in_ods(archive: zipfile.ZipFile, sheet: str) -> SheetFacts:
    content = fromstring(open_documents.content_of(archive))
    table = next(each for each in content.iterfind(".//{*}table") if _attributes(each).get("name") == sheet)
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
    starts = [_attributes(each).get("date-value", "") for each in content.iterfind(".//{*}null-date")]
    return SheetFacts(faults, spans, any(each.startswith("1904") for each in starts))
