"""A sheet of a workbook."""

import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from ratehouse.errors import BadInput
from ratehouse.intake import open_documents
from ratehouse.intake.grids import HEAD_ROWS, Grid, find_header
from ratehouse.intake.layout import MOST_COLUMNS, Layout, header_key
from ratehouse.intake.marks import FAULT
from ratehouse.intake.readings import Habits
from ratehouse.intake.sheet_faults import SheetFacts, declared_size, is_zipped, sheet_facts

LARGEST_UNPACKED = 2_000_000_000
# The fast reader holds every cell up to the last one that was ever touched, even if all the others are empty.
MOST_CELLS = 60_000_000


@dataclass(frozen=True)
class Sheet:
    path: Path
    name: str
    cells: Any
    """The fast reader's sheet, or None for one that is read row by row."""

    @property
    def left(self) -> int:
        """The column at which its rows start."""
        return self.cells.start[1] if self.cells and self.cells.start else 0

    def rows(self) -> Iterator[list[object]]:
        if self.cells is None:
            return _streamed(self.path, self.name)
        return self.cells.iter_rows() if self.cells.height else iter([])


def sheet_grid(path: Path, sheet: str | None, input_name: str, layout: Layout) -> Grid:
    """Without a name, the visible sheet named after the input, or else the one whose headers fit it best."""
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    with _as_damage(path):
        workbook = _opened(path)
        listed = [each for each in workbook.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        visible = [each.name for each in listed if each.visible == SheetVisibleEnum.Visible]
        hidden = [each.name for each in listed if each.name not in visible]
        names = visible + hidden if sheet else visible
        wanted = [name for name in names if name == sheet] or [
            name for name in names if header_key(name) == header_key(sheet or input_name)
        ]
        if sheet and not wanted:
            raise BadInput(f'{path}: no sheet "{sheet}". Its sheets are {", ".join(names)}.')
        chosen, score = _best(path, workbook, wanted[:1] or names, input_name, layout)
        if hidden and not (sheet or score):
            raise BadInput(
                f'{path}: no visible sheet holds the {input_name}. Name a hidden one as "{path}#{hidden[0]}".'
            )
        if chosen is None:
            raise BadInput(f"{path}: is empty.")
        facts = sheet_facts(path, chosen.name, workbook.sheet_names.index(chosen.name))
    notes = [] if sheet else [f'the hidden sheet "{name}" is not read' for name in hidden]
    if not facts.shows_faults:
        notes.append("error cells and merged cells read as empty in this format; save it as .xlsx to see them")
    merged = [*facts.spans, *((chosen.cells and chosen.cells.merged_cell_ranges) or [])]
    heights = {first: last[0] for first, last in merged if last[0] > first[0]}
    habits = Habits(day_count="excel_1904" if facts.is_1904 else None)
    return Grid(f"{path}#{chosen.name}", _whole_rows(chosen, facts, heights, notes), habits, notes)


def _opened(path: Path) -> Any:
    from python_calamine import CalamineWorkbook

    if is_zipped(path):
        with zipfile.ZipFile(path) as archive:
            if sum(each.file_size for each in archive.infolist()) > LARGEST_UNPACKED:
                raise BadInput(f"{path}: unpacks to over the limit of {LARGEST_UNPACKED / 1e9:g} GB. Save it as CSV.")
            if open_documents.CONTENT in archive.namelist():
                return CalamineWorkbook.from_filelike(open_documents.compacted(archive))
    with path.open("rb") as file:
        return CalamineWorkbook.from_filelike(file)


def _best(path: Path, workbook: Any, names: list[str], input_name: str, layout: Layout) -> tuple[Sheet | None, int]:
    """Only the best sheet so far stays in memory."""
    best, scores = None, {}
    for name in names:
        sheet = _loaded(path, workbook, name)
        if head := list(islice(sheet.rows(), HEAD_ROWS)):
            scores[name] = find_header(head, layout)[1]
            best = sheet if scores[name] == max(scores.values()) else best
    tied = [name for name, score in scores.items() if score == max(scores.values())]
    if len(tied) > 1:
        raise BadInput(
            f'{path}: the sheets {", ".join(tied)} could each be the {input_name}. Name one, as in "{path}#{tied[0]}".'
        )
    return best, max(scores.values(), default=0)


def _loaded(path: Path, workbook: Any, name: str) -> Sheet:
    from python_calamine import CalamineError

    size = declared_size(path, name)
    if size and (size[0] * size[1] > MOST_CELLS or size[1] > MOST_COLUMNS):
        return Sheet(path, name, None)
    try:
        return Sheet(path, name, workbook.get_sheet_by_name(name))
    except CalamineError as error:
        if size is None:
            raise BadInput(
                f'{path}: the sheet {name} cannot be read ({error}). Name another as "{path}#Sheet".'
            ) from error
        return Sheet(path, name, None)


def _streamed(path: Path, name: str) -> Iterator[list[object]]:
    """Slower, and in little memory."""
    import openpyxl

    with path.open("rb") as file:
        with warnings.catch_warnings(action="ignore"):
            sheet = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)[name]
        sheet.reset_dimensions()
        widest = 0
        for row in sheet.iter_rows(values_only=True):
            cells = ["" if cell is None else cell for cell in row[: MOST_COLUMNS + 1]]
            widest = max(widest, len(cells)) if len(cells) <= MOST_COLUMNS else widest
            yield cells + [""] * (widest - len(cells)) if cells else cells


def _whole_rows(
    sheet: Sheet, facts: SheetFacts, heights: dict[tuple[int, int], int], notes: list[str]
) -> Iterator[list[object]]:
    """With faulty cells marked, and each merged cell's value in every row that it spans."""
    faults, merges = defaultdict[int, dict[int, object]](dict), defaultdict[int, dict[int, int]](dict)
    for (number, column), shown in facts.faults.items():
        faults[number][column - sheet.left] = FAULT + shown
    for (top, column), bottom in heights.items():
        merges[top][column - sheet.left] = bottom
    spanning: dict[int, tuple[int, object]] = {}
    with _as_damage(sheet.path):
        for number, row in enumerate(_down_to(sheet.rows(), max(faults, default=-1))):
            given = faults.get(number, {})
            # A row that holds nothing else is only the lower part of a tall one.
            if spanning and (given or any(cell != "" for cell in row)):
                spanning = {column: each for column, each in spanning.items() if number <= each[0]}
                given = {column: value for column, (_, value) in spanning.items()} | given
            for column, value in given.items():
                if 0 <= column <= MOST_COLUMNS:
                    row += [""] * (column + 1 - len(row))
                    row[column] = value
            for column, bottom in merges.get(number, {}).items():
                if 0 <= column < len(row):
                    spanning[column] = (bottom, row[column])
            if row:
                yield row
    notes += ["a merged cell gives its whole value to each row that it spans"] * bool(heights)


def _down_to(rows: Iterator[list[object]], last: int) -> Iterator[list[object]]:
    """The reader stops at the last cell that it sees, and a faulty one may lie below that."""
    count = 0
    for count, row in enumerate(rows, 1):  # noqa: B007
        yield row
    yield from ([] for _ in range(count, last + 1))


@contextmanager
def _as_damage(path: Path) -> Iterator[None]:
    """Several readers share the work, and on a damaged file each fails in its own way. One in Rust may even panic."""
    try:
        yield
    except BaseException as error:
        is_damage = isinstance(error, Exception) or type(error).__name__ == "PanicException"
        if not is_damage or isinstance(error, BadInput):
            raise
        raise BadInput(f"{path}: is not a workbook that can be read ({error}).") from error
