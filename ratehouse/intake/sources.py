"""A source is a file, a sheet, a pattern of files, a database query or a frame. Each becomes one Parquet file."""

import glob
import re
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import unquote

import duckdb

from ratehouse.books.book import Source
from ratehouse.databases import servers
from ratehouse.databases.sql_text import identifier, literal
from ratehouse.errors import BadInput, suggestion
from ratehouse.intake.files import SQL_TYPES, Reader
from ratehouse.intake.layout import OWN_COLUMNS, Layout, header_key
from ratehouse.intake.parquet_files import read_parquet
from ratehouse.intake.queries import query_grid

NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__"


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


def stage(reader: Reader, source: Source) -> Staged:
    if not isinstance(source, str):
        from ratehouse.intake.frames import write_frame

        label, copy = f"the {reader.name} frame", reader.target.with_suffix(".frame.parquet")
        write_frame(source, label, reader.layout, copy)
        return _described(reader, *reader.from_parquet(copy, label))
    if servers.is_url(source):
        grid = query_grid(source, reader.name, reader.settings.get("time_zone"))
        return _described(reader, *reader.from_grid(grid))
    files = _files(source)
    # A file that is named outright is only itself, whatever its folder is called.
    partitions = [{} if Path(source).expanduser() == path else _partitions(path, reader.layout) for path, _ in files]
    if len(files) == 1 and not partitions[0]:
        return _described(reader, *reader.from_file(*files[0]))

    parts, selects = [], []
    for number, (file, values) in enumerate(zip(files, partitions, strict=True)):
        target = reader.target.with_suffix(f".{number}.parquet")
        own = replace(reader, layout=replace(reader.layout, supplied=frozenset(values)), target=target)
        part = _described(own, *own.from_file(*file))
        added = [name for name in values if header_key(name) not in map(header_key, part.columns)]
        parts.append(replace(part, columns=part.columns + added))
        selects.append(_aligned(reader, parts[-1], parts[0], {name: values[name] for name in added}))
    reader.connection.execute(
        f"copy ({' union all by name '.join(selects)}) to {literal(reader.target)} (format parquet)"
    )
    notes = list(dict.fromkeys(note for part in parts for note in part.notes))
    return Staged(reader.target, [part.parts[0] for part in parts], parts[0].columns, notes)


def _aligned(reader: Reader, part: Staged, first: Staged, constants: dict[str, str | None]) -> str:
    """A query of one file of several, with its columns spelled as in the first."""
    spellings = {header_key(name): name for name in first.columns}
    if different := {*map(header_key, part.columns)} ^ set(spellings):
        raise BadInput(f"{part.label} and {first.label} have different columns: {', '.join(sorted(different))}.")
    values = {name: identifier(name) for name in part.columns}
    for name, text in constants.items():
        kind = SQL_TYPES.get(reader.layout.types.get(name, ""), "text")
        values[name] = f"try_cast({'null' if text is None else literal(text)} as {kind})"
        if text is not None and reader.connection.execute(f"select {values[name]} is null").fetchall()[0][0]:
            raise BadInput(
                f'{part.label}, {name}: its folder says "{text}", which is not a {kind.replace("double", "number")}.'
            )
    own = [name for name in reader.connection.sql(f"from {read_parquet(part.path)}").columns if name in OWN_COLUMNS]
    columns = [f"{value} as {identifier(spellings[header_key(name)])}" for name, value in values.items()]
    return f"select {', '.join(columns + own)} from {read_parquet(part.path)}"


def _partitions(path: Path, layout: Layout) -> dict[str, str | None]:
    """The columns that folders such as `year=2021` stand for."""
    pairs = [unquote(part).split("=", 1) for part in path.parent.parts if re.match(r"[^=]+=", part)]
    return {layout.name_of(name): None if value in ("", NULL_PARTITION) else value for name, value in pairs}


def _files(source: str) -> list[tuple[Path, str | None]]:
    """A path that exists is taken as it is, whatever characters it has."""
    workbook, _, sheet = source.rpartition("#")
    for pattern, name in [(source, None)] + [(workbook, sheet)] * bool(workbook):
        path = Path(pattern).expanduser()
        if path.is_dir():
            return [(file, None) for file in _dataset(path)]
        if matches := [path] if path.exists() else sorted(map(Path, glob.glob(str(path), recursive=True))):
            return [(file, name) for match in matches for file in (_dataset(match) if match.is_dir() else [match])]
    neighbours = [each.name for each in Path(source).parent.glob("*")]
    raise BadInput(f"{source}: no such file.{suggestion(Path(source).name, neighbours)}")


def _dataset(folder: Path) -> list[Path]:
    """The files of a table that Spark or Arrow wrote. Their own bookkeeping starts with a dot or an underscore."""
    files = [path for path in sorted(folder.rglob("*")) if path.is_file()]
    if (folder / "_delta_log").exists():
        raise BadInput(f"{folder}: is a Delta table, whose files also hold deleted rows. Export it as Parquet.")
    data = [path for path in files if not any(part.startswith((".", "_")) for part in path.relative_to(folder).parts)]
    if not data or any(path.suffix != ".parquet" for path in data):
        raise BadInput(f'{folder}: is a folder. Name a file, or a pattern such as "{folder / "*.csv"}".')
    return data


def _described(reader: Reader, label: str, notes: list[str]) -> Staged:
    try:
        rows = reader.connection.execute(f"select count(*) from {read_parquet(reader.target)}").fetchall()[0][0]
    except duckdb.InvalidInputException as error:
        raise BadInput(f"{label}: the file is damaged.") from error
    names = [row[0] for row in reader.connection.execute(f"describe from {read_parquet(reader.target)}").fetchall()]
    return Staged(reader.target, [(label, rows)], [name for name in names if name not in OWN_COLUMNS], notes)
