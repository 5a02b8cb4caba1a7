"""A sheet of a workbook."""

import zipfile
from itertools import islice
from pathlib import Path
from typing import Any

from ratehouse.errors import BadInput
from ratehouse.intake.grids import HEAD_ROWS, Grid, find_header
from ratehouse.intake.layout import Layout, header_key
from ratehouse.intake.marks import FAULT
from ratehouse.intake.sheet_faults import faulty_cells

LARGEST_UNPACKED = 2_000_000_000


def is_spreadsheet(start: bytes) -> bool:
    return start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def sheet_grid(path: Path, sheet: str | None, input_name: str, layout: Layout) -> Grid:
    """Without a name, the sheet named after the input, or else the one whose headers fit it best."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                if sum(each.file_size for each in archive.infolist()) > LARGEST_UNPACKED:
                    raise BadInput(
                        f"{path}: unpacks to over the limit of {LARGEST_UNPACKED / 1e9:g} GB. Save it as CSV."
                    )
        with path.open("rb") as file:
            workbook = CalamineWorkbook.from_filelike(file)
        names = workbook.sheet_names
        wanted = [name for name in names if header_key(name) == header_key(sheet or input_name)]
        if sheet and not wanted:
            raise BadInput(f'{path}: no sheet "{sheet}". Its sheets are {", ".join(names)}.')
        sheets = {name: workbook.get_sheet_by_name(name) for name in wanted[:1] or names}
        scores = {
            name: find_header(list(islice(each.iter_rows(), HEAD_ROWS)), layout)[1]
            for name, each in sheets.items()
            if each.height
        }
    except (CalamineError, zipfile.BadZipFile) as error:
        raise BadInput(f"{path}: is not a workbook that can be read ({error}).") from error
    if not scores:
        raise BadInput(f"{path}: is empty.")
    best = [name for name, score in scores.items() if score == max(scores.values())]
    if len(best) > 1:
        raise BadInput(
            f'{path}: the sheets {", ".join(best)} could each be the {input_name}. Name one, as in "{path}#{best[0]}".'
        )
    return _whole_grid(path, sheets[best[0]])


def _whole_grid(path: Path, sheet: Any) -> Grid:
    """With its faulty cells marked, and each merged cell's value in every row that it spans."""
    label = f"{path}#{sheet.name}"
    found = faulty_cells(path, sheet.name)
    faults, spans = found or ({}, [])
    spans = [(first, last) for first, last in [*spans, *(sheet.merged_cell_ranges or [])] if last[0] > first[0]]
    notes = [] if found else ["error cells and merged cells read as empty in this format; save it as .xlsx to see them"]
    if not (faults or spans):
        return Grid(label, sheet.iter_rows(), True, notes)

    rows = sheet.to_python(skip_empty_area=False)
    height, width = (
        max([size, *(place[axis] + 1 for place in faults)]) for axis, size in enumerate([len(rows), len(rows[0])])
    )
    rows = [row + [""] * (width - len(row)) for row in rows + [[]] * (height - len(rows))]
    for (row, column), shown in faults.items():
        rows[row][column] = FAULT + shown
    spans = [(first, last) for first, last in spans if first[0] < height and first[1] < width]
    for (top, column), (bottom, _) in spans:
        # A row that holds nothing else is only the lower part of a tall one.
        for row in [row for row in rows[top + 1 : bottom + 1] if any(cell != "" for cell in row)]:
            row[column] = rows[top][column]
    if spans:
        notes.append("a merged cell gives its whole value to each row that it spans")
    return Grid(label, (row[sheet.start[1] :] for row in rows), True, notes)
