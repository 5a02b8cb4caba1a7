"""A source is a file, a sheet, a pattern of files, a database query or a frame. Each becomes one Parquet file."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path

from ratehouse.books.book import Source
from ratehouse.databases import servers
from ratehouse.databases.sql_text import identifier, literal
from ratehouse.errors import BadInput
from ratehouse.intake import locations
from ratehouse.intake.files import Reader
from ratehouse.intake.layout import OWN_COLUMNS, header_key
from ratehouse.intake.parquet_files import read_parquet, whole_as_text
from ratehouse.intake.queries import query_grid
from ratehouse.intake.readings import Reading
from ratehouse.intake.texts import clean_text, text_value

SQL_TYPES = {"number": "double", "integer": "double", "date": "date", "boolean": "boolean"}
Partitions = dict[str, str | None]


@dataclass(frozen=True)
class Staged:
    path: Path
    parts: list[tuple[str, int]]
    """The label and the number of rows of each file that went into it."""
    types: dict[str, str]
    """Of its columns, as DuckDB names them."""
    reading: Reading
    coverages: dict[str, dict[str, str]] = field(default_factory=dict)
    """Those that have columns of their own, each by what it stands for. The models number a row for each coverage."""

    @property
    def coverage_columns(self) -> list[str]:
        return [column for each in self.coverages.values() for column in each.values()]

    @property
    def columns(self) -> list[str]:
        return [name for name in self.types if name not in OWN_COLUMNS]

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

    def place(self, row: int) -> tuple[str, int]:
        """The file of a row, and its number there."""
        row = (row - 1) // (len(self.coverages) or 1) + 1
        for label, count in self.parts[:-1]:
            if row <= count:
                return label, row
            row -= count
        return self.parts[-1][0], row

    def locate(self, row: int) -> str:
        return "{}, row {}".format(*self.place(row))


def stage(reader: Reader, source: Source) -> Staged:
    if not isinstance(source, str):
        from ratehouse.intake.frames import frame_table

        table = frame_table(source, f"the {reader.name} frame", reader.layout, reader.copy)
        return _described(reader, reader.from_typed(table))
    if servers.is_url(source):
        grid = query_grid(source, reader.name, reader.settings.get("time_zone"), reader.other_encoding)
        return _described(reader, reader.from_grid(grid))
    files = locations.files_of(source)
    # A file that is named outright is only itself, whatever its folder is called.
    is_outright = Path(source).expanduser() == files[0][0]
    partitions = [{} if is_outright else locations.partitions(path, reader.layout) for path, _ in files]
    if len(files) == 1 and not partitions[0]:
        return _described(reader, reader.from_file(*files[0]))

    staged = _joined(reader, files, partitions)
    # A factor may have few values in one file and many in all, and must be read alike in each.
    many = {
        name: 1
        for name in staged.reading.spelled_numbers
        if _values(reader, staged, name) >= reader.layout.curves[name]
    }
    if many:
        staged = _joined(
            replace(reader, layout=replace(reader.layout, curves=reader.layout.curves | many)), files, partitions
        )
    return staged


def _values(reader: Reader, staged: Staged, name: str) -> int:
    return reader.connection.execute(f"select count(distinct {identifier(name)}) from {staged.relation}").fetchall()[0][
        0
    ]


def _joined(reader: Reader, files: list[tuple[Path, str | None]], partitions: list[Partitions]) -> Staged:
    parts, stored = [], defaultdict(set)
    for number, (file, values) in enumerate(zip(files, partitions, strict=True)):
        target = reader.target.with_suffix(f".{number}.parquet")
        own = replace(reader, layout=replace(reader.layout, supplied=frozenset(values)), target=target)
        parts.append(_described(own, own.from_file(*file)))
        for name, kind in parts[-1].types.items():
            stored[header_key(name)].add(kind)
    texts = {key for key, kinds in stored.items() if "VARCHAR" in kinds}
    columns = [_columns(reader, part, values, texts) for part, values in zip(parts, partitions, strict=True)]
    spellings = {header_key(name): name for name in columns[0]}
    selects = []
    for part, cells in zip(parts, columns, strict=True):
        if different := {*map(header_key, cells)} ^ set(spellings):
            raise BadInput(f"{part.label} and {parts[0].label} have different columns: {', '.join(sorted(different))}.")
        listed = [f"{value} as {identifier(spellings[header_key(name)])}" for name, value in cells.items()]
        listed += [name for name in part.types if name in OWN_COLUMNS]
        selects.append(f"select {', '.join(listed)} from {read_parquet(part.path)}")
    reader.connection.execute(f"copy ({_united(selects)}) to {literal(reader.target)} (format parquet)")

    formats = {each for part in parts for each in part.reading.formats.items()}
    reading = Reading(
        parts[0].label,
        list(dict.fromkeys(note for part in parts for note in part.reading.notes)),
        # Files that differ leave nothing for a later one to start from.
        {key: value for key, value in sorted(formats) if sum(key == other for other, _ in formats) == 1},
        frozenset(name for part in parts for name in part.reading.spelled_numbers),
    )
    return replace(_described(reader, reading), parts=[part.parts[0] for part in parts])


def _united(selects: list[str]) -> str:
    """In halves, since DuckDB limits how deep a query may be."""
    half = len(selects) // 2
    return f"({_united(selects[:half])}) union all by name ({_united(selects[half:])})" if half else selects[0]


def _columns(reader: Reader, part: Staged, constants: Partitions, texts: set[str]) -> dict[str, str]:
    """The values of one file of several, and those of its folders. `texts` are text in some file."""
    values = {name: identifier(name) for name in part.columns}
    for name in part.columns:
        if header_key(name) in texts and re.fullmatch("DOUBLE|FLOAT", part.types[name]):
            values[name] = whole_as_text(values[name])
    for name, text in constants.items():
        if header_key(name) in map(header_key, part.columns):
            continue
        kind = SQL_TYPES.get(reader.layout.types.get(name, ""), "text")
        cell = text_value(name, reader.layout, clean_text(literal((text or "").replace("\0", ""))))
        ((value, fits),) = reader.connection.execute(
            f"select {cell} as cell, try_cast(cell as {kind}) is not null"
        ).fetchall()
        if value is not None and not fits:
            raise BadInput(
                f'{part.label}, {name}: its folder says "{text}", which is not a {kind.replace("double", "number")}.'
            )
        values[name] = f"cast({'null' if value is None else literal(value)} as {kind})"
    return values


def _described(reader: Reader, reading: Reading) -> Staged:
    rows = reader.connection.execute(f"select count(*) from {read_parquet(reader.target)}").fetchall()[0][0]
    types = {
        row[0]: row[1] for row in reader.connection.execute(f"describe from {read_parquet(reader.target)}").fetchall()
    }
    return Staged(reader.target, [(reading.label, rows)], types, reading)
