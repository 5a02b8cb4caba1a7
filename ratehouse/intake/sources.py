"""A source is a file, a sheet, a pattern of files or a database query. Each becomes one Parquet file."""

import glob
from dataclasses import dataclass, replace
from pathlib import Path

import duckdb

from ratehouse import databases
from ratehouse.errors import BadInput, suggestion
from ratehouse.intake.files import Reader, read_parquet
from ratehouse.intake.layout import OWN_COLUMNS, header_key
from ratehouse.intake.queries import query_grid
from ratehouse.sql_text import literal


@dataclass(frozen=True)
class Staged:
    path: Path
    parts: list[tuple[str, int]]
    """The label and the number of rows of each file that went into it."""
    columns: list[str]
    notes: list[str]

    @property
    def rows(self) -> int:
        return sum(count for _, count in self.parts)

    @property
    def label(self) -> str:
        return self.parts[0][0] + (f" and {len(self.parts) - 1} more" if self.parts[1:] else "")

    @property
    def relation(self) -> str:
        return (
            "(select file_row_number + 1 as row_number, * exclude (file_row_number) "
            f"from {read_parquet(self.path, ', file_row_number = true')})"
        )

    def locate(self, row: int) -> str:
        for label, count in self.parts:
            if row <= count:
                return f"{label}, row {row}"
            row -= count
        return self.label


def stage(reader: Reader, source: str) -> Staged:
    if databases.is_url(source):
        return _described(reader, *reader.from_grid(query_grid(source, reader.name)))
    files = _files(source)
    if len(files) == 1:
        return _described(reader, *reader.from_file(*files[0]))

    readers = [replace(reader, target=reader.target.with_suffix(f".{number}.parquet")) for number in range(len(files))]
    parts = [_described(each, *each.from_file(*file)) for each, file in zip(readers, files, strict=True)]
    for part in parts:
        if different := {*map(header_key, part.columns)} ^ {*map(header_key, parts[0].columns)}:
            raise BadInput(f"{part.label} and {parts[0].label} have different columns: {', '.join(sorted(different))}.")
    union = " union all by name ".join(f"select * from {read_parquet(part.path)}" for part in parts)
    reader.connection.execute(f"copy ({union}) to {literal(reader.target)} (format parquet)")
    notes = list(dict.fromkeys(note for part in parts for note in part.notes))
    return Staged(reader.target, [part.parts[0] for part in parts], parts[0].columns, notes)


def _files(source: str) -> list[tuple[Path, str | None]]:
    """A path that exists is taken as it is, whatever characters it has."""
    workbook, _, sheet = source.rpartition("#")
    for pattern, name in [(source, None)] + [(workbook, sheet)] * bool(workbook):
        path = Path(pattern).expanduser()
        if path.is_dir():
            raise BadInput(f'{path}: is a folder. Name a file, or a pattern such as "{path / "*.csv"}".')
        if matches := [path] if path.exists() else sorted(map(Path, glob.glob(str(path), recursive=True))):
            return [(match, name) for match in matches]
    neighbours = [each.name for each in Path(source).parent.glob("*")]
    raise BadInput(f"{source}: no such file.{suggestion(Path(source).name, neighbours)}")


def _described(reader: Reader, label: str, notes: list[str]) -> Staged:
    try:
        rows = reader.connection.execute(f"select count(*) from {read_parquet(reader.target)}").fetchall()[0][0]
    except duckdb.InvalidInputException as error:
        raise BadInput(f"{label}: the file is damaged.") from error
    names = [row[0] for row in reader.connection.execute(f"describe from {read_parquet(reader.target)}").fetchall()]
    return Staged(reader.target, [(label, rows)], [name for name in names if name not in OWN_COLUMNS], notes)
