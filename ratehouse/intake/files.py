"""One source to one Parquet file. A source hands over a grid of cells or typed columns, and both go one road."""

import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

import duckdb

from ratehouse.books.settings import Settings, text_of
from ratehouse.databases.sql_text import literal
from ratehouse.errors import BadInput, is_machine_fault
from ratehouse.intake import clean_csv, grids, kinds, wide_triangles
from ratehouse.intake.conversion import converted
from ratehouse.intake.layout import Layout
from ratehouse.intake.parquet_files import ParquetFile
from ratehouse.intake.readings import Habits, Reading, read_as
from ratehouse.intake.spreadsheets import sheet_grid
from ratehouse.intake.text_files import TextFile
from ratehouse.intake.typed_tables import TypedTable


@dataclass(frozen=True)
class Reader:
    """Each `from_` method writes `target`."""

    connection: duckdb.DuckDBPyConnection
    name: str
    layout: Layout
    settings: Settings
    target: Path

    @property
    def copy(self) -> Path:
        """Where a source may put its typed columns."""
        return self.target.with_suffix(".given.parquet")

    @property
    def other_encoding(self) -> str:
        """For text that is not UTF-8."""
        return self.settings.get("encoding") or self.layout.earlier.formats.get("encoding") or "cp1252"

    def from_file(self, path: Path, part: str | None = None) -> Reading:
        """`part` names a sheet of a workbook, or an object of an R file."""
        kind = kinds.kind_of(path)
        if part and kind not in ("workbook", "r"):
            raise BadInput(f'{path}: holds one table, so "#{part}" names nothing in it.')
        if kind == "text":
            return self._from_text(path)
        if kind == "workbook":
            return self.from_grid(sheet_grid(path, part, self.name, self.layout))
        return self.from_typed(self._typed(kind, path, part))

    def _typed(self, kind: str, path: Path, part: str | None) -> TypedTable:
        """Each kind brings in libraries that the others do without."""
        if kind == "parquet":
            from ratehouse.intake.arrow_tables import parquet_table

            return parquet_table(path, str(path), self.layout, self.copy)
        if kind == "delta":
            from ratehouse.intake.delta_tables import delta_table

            return delta_table(self.connection, path, self.layout, self.copy)
        if kind == "r":
            from ratehouse.intake.r_files import r_table

            return r_table(path, part, self.name, self.layout, self.other_encoding, self.copy)
        from ratehouse.intake.statistical_files import statistical_table

        return statistical_table(path, kind, self.layout, self.other_encoding, self.copy)

    def from_grid(self, grid: grids.Grid) -> Reading:
        names, notes = grids.load(self.connection, grid, self.layout)
        return _noting(notes, self._convert(grid.label, names, grid.habits))

    def from_typed(self, table: TypedTable) -> Reading:
        zones = {name: self.settings.get("time_zone") or zone for name, zone in table.zones.items()}
        with _as_damage(table.label):
            file = ParquetFile.described(self.connection, table.path, table.names, self.layout, zones)
            mended = (
                None if wide_triangles.is_wide(table.names) else file.scanned(self.connection, table.has_only_floats)
            )
            if not (reading := mended and self._as_it_is(mended, table.label)):
                self.connection.execute(f"create or replace view raw as {file.as_text}")
                reading = self._convert(table.label, table.names, Habits(day_count=table.day_count))
        self.copy.unlink(missing_ok=True)
        return _noting(table.notes + file.notes, reading)

    def _convert(self, label: str, names: list[str], habits: Habits) -> Reading:
        notes = []
        if self.layout.may_be_wide and wide_triangles.is_wide(names):
            names, note = wide_triangles.unpivot(
                self.connection, label, names, text_of(self.settings, "wide_triangle_values"), self.layout
            )
            notes.append(note)
        self.layout.require(names, label)
        query, reading = converted(self.connection, label, names, self.layout.knowing(names), self.settings, habits)
        self._write(query)
        return _noting(notes, reading)

    def _as_it_is(self, file: ParquetFile, label: str) -> Reading | None:
        """None if a factor's text has to be read as numbers."""
        dressed = file.dressed_factors(self.connection, "comma" if self._expects_commas else "point")
        if any(size >= self.layout.curves[name] for name, size in dressed.items()):
            return None
        self.layout.require([each.name for each in file.columns], label)
        self.target.unlink(missing_ok=True)
        if not file.is_ready:
            self._write(file.as_typed)
        elif file.path == self.copy:
            self.copy.replace(self.target)
        else:
            _link(file.path, self.target)
        return Reading(label, spelled_numbers=frozenset(dressed))

    @property
    def _expects_commas(self) -> bool:
        return "comma" in (self.settings.get("decimal_mark"), *self.layout.earlier.formats.values())

    def _write(self, query: str) -> None:
        # It may be a link to the user's own file, if several files are read again as one.
        self.target.unlink(missing_ok=True)
        self.connection.execute(f"copy ({query}) to {literal(self.target)} (format parquet, use_tmp_file false)")

    def _from_text(self, path: Path) -> Reading:
        file = TextFile.sniff(path, self.layout, self.settings.get("encoding"), self.other_encoding)
        if reading := self._from_clean_text(file):
            return reading
        is_guess = "encoding" not in self.settings
        for encoding in [file.encoding] + [self.other_encoding] * (is_guess and file.encoding == "utf-8"):
            is_other = is_guess and encoding == self.other_encoding
            if is_other:
                file.require_one_encoding(is_western=encoding == "cp1252")
            try:
                reading = self.from_grid(file.grid(encoding))
            except UnicodeError:
                continue
            return _noting([read_as(encoding)] * is_other, reading)
        raise BadInput(f"{path}: is not text in {file.encoding}. Name its encoding, as in --set encoding=cp1250.")

    def _from_clean_text(self, text: TextFile) -> Reading | None:
        """None if the file turns out not to be clean."""
        names = [] if self._expects_commas else clean_csv.copy_typed(self.connection, text, self.layout, self.copy)
        described = ParquetFile.described(self.connection, self.copy, names, self.layout, {}) if names else None
        file = described and described.scanned(self.connection, has_only_floats=False)
        is_clean = file and clean_csv.holds_only_rows(self.connection, file, text.head[0][0])
        reading = self._as_it_is(file, str(text.path)) if file and is_clean else None
        self.copy.unlink(missing_ok=True)
        return reading


def _noting(notes: list[str], reading: Reading) -> Reading:
    return replace(reading, notes=notes + reading.notes)


@contextmanager
def _as_damage(label: str) -> Iterator[None]:
    try:
        yield
    except (duckdb.Error, UnicodeError) as error:
        # DuckDB has one kind of error for a full disk and for a file that is too short.
        if (is_machine_fault(error) and "Could not read" not in str(error)) or isinstance(
            error, duckdb.InterruptException
        ):
            raise
        cause = re.sub(r"^[\w ]*Error: ", "", str(error).splitlines()[0])
        raise BadInput(f"{label}: is damaged, or holds values that cannot be read ({cause}).") from error


def _link(path: Path, target: Path) -> None:
    """Windows asks for a privilege to make a link."""
    with suppress(OSError):
        target.symlink_to(path.resolve())
    if not target.exists():
        shutil.copyfile(path, target)
