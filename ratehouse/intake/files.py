"""One source to one Parquet file. A clean file keeps DuckDB's own reader; any other goes through a grid."""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path

import duckdb

from ratehouse.books.settings import Settings, text_of
from ratehouse.databases.sql_text import file_literal, identifier, literal
from ratehouse.errors import BadInput
from ratehouse.intake import grids, wide_triangles
from ratehouse.intake.conversion import converted, text_column
from ratehouse.intake.layout import Layout
from ratehouse.intake.marks import ERROR_TEXT
from ratehouse.intake.parquet_files import ParquetFile, read_parquet
from ratehouse.intake.spreadsheets import is_spreadsheet, sheet_grid
from ratehouse.intake.text_files import LONGEST_LINE, TextFile

SQL_TYPES = {"number": "double", "integer": "double", "date": "date", "boolean": "boolean"}


@dataclass(frozen=True)
class Reader:
    """Each `from_` method writes `target`, and returns the source's label and notes on how it was read."""

    connection: duckdb.DuckDBPyConnection
    name: str
    layout: Layout
    settings: Settings
    target: Path

    def from_file(self, path: Path, sheet: str | None = None) -> tuple[str, list[str]]:
        try:
            with path.open("rb") as file:
                start = file.read(8)
        except OSError as error:
            raise BadInput(f"{path}: {error.strerror}.") from error
        if is_spreadsheet(start):
            return self.from_grid(sheet_grid(path, sheet, self.name, self.layout))
        return self.from_parquet(path, str(path)) if start.startswith(b"PAR1") else self._from_text(path)

    def from_grid(self, grid: grids.Grid) -> tuple[str, list[str]]:
        names, notes = grids.load(self.connection, grid, self.layout)
        return grid.label, notes + self._convert(grid.label, names, grid.point_is_decimal)

    def _convert(self, label: str, names: list[str], point_is_decimal: bool) -> list[str]:
        notes = []
        if self.layout.may_be_wide and wide_triangles.is_wide(names):
            names, note = wide_triangles.unpivot(
                self.connection, label, names, text_of(self.settings, "wide_triangle_values"), self.layout
            )
            notes.append(note)
        self.layout.require(names, label)
        query, formats = converted(self.connection, label, names, self.layout, self.settings, point_is_decimal)
        self._write(query)
        return notes + formats

    def _write(self, query: str) -> None:
        self.connection.execute(f"copy ({query}) to {literal(self.target)} (format parquet, use_tmp_file false)")

    def _from_text(self, path: Path) -> tuple[str, list[str]]:
        file = TextFile.sniff(path, self.layout, self.settings.get("encoding"))
        if self._from_clean_text(file):
            return str(path), []
        is_guess = "encoding" not in self.settings and file.encoding == "utf-8"
        for encoding in [file.encoding] + ["cp1252"] * is_guess:
            if encoding == "cp1252" and "encoding" not in self.settings:
                file.require_western()
            try:
                label, notes = self.from_grid(file.grid(encoding))
            except UnicodeError:
                continue
            return label, notes + ["read as Windows-1252"] * (encoding == "cp1252" and "encoding" not in self.settings)
        raise BadInput(f"{path}: is not text in {file.encoding}. Name its encoding, as in --set encoding=cp1250.")

    def _from_clean_text(self, file: TextFile) -> bool:
        """False if the file turns out not to be clean."""
        if not (
            file.head
            and file.header_position == 0
            and file.encoding in ("utf-8", "utf-8-sig")
            and file.separator == ","
        ):
            return False
        names = self.layout.names(file.head[0], str(file.path))
        is_tidy = all(cell == cell.strip() and not cell.startswith(("=", "#")) for row in file.head for cell in row)
        # DuckDB's reader would leave a factor's 1,6 as text, and drop the zone of a time.
        is_dressed = any(
            re.search(r"\d[, ]\d" if name in self.layout.curves else r"\d:\d", cell)
            for row in file.head[1:]
            for name, cell in zip(names, row, strict=False)
            if name in self.layout.curves or self.layout.types.get(name) == "date"
        )
        if (
            not is_tidy
            or is_dressed
            or len(names) < 2
            or "" in file.head[0]
            or "decimal_mark" in self.settings
            or wide_triangles.is_wide(names)
        ):
            return False
        self.layout.require(names, str(file.path))
        types = ", ".join(
            f"{literal(name)}: '{SQL_TYPES.get(self.layout.types.get(name, ''), 'text')}'" for name in names
        )
        source = f"""read_csv(
            {file_literal(file.path)}, header = true, auto_detect = false, delim = ',', quote = '"', escape = '"',
            dateformat = '%Y-%m-%d', columns = {{{types}}}, hive_partitioning = false, max_line_size = {LONGEST_LINE},
            compression = '{"gzip" if file.is_packed else "none"}')"""
        try:
            file.require_whole()
            self._write(
                "select "
                f"{', '.join(f'{text_column(name, self.layout)} as {identifier(name)}' for name in names)} "
                f"from {source}"
            )
        except (duckdb.InvalidInputException, duckdb.ConversionException, duckdb.InternalException):
            return False
        return self._is_plain(names)

    def _is_plain(self, names: list[str]) -> bool:
        """No blank or total row, and no value that DuckDB reads where a stricter reader would not."""
        types = {identifier(name): self.layout.types.get(name, "text") for name in names}
        unfit = {
            "number": "not abs({0}) < 1e15",
            "integer": "not abs({0}) < 1e15 or {0} % 1 <> 0",
            "date": "year({0}) < 100",
        }
        signs = [unfit[kind].format(column) for column, kind in types.items() if kind in unfit]
        signs += [
            rf"not regexp_matches({column}, '^\d{{1,4}}$|^\d{{4}}([^/\d]|\d\d$)')"
            for column, kind in types.items()
            if kind == "period"
        ]
        signs += [
            f"(starts_with({column}, '#') and regexp_matches({column}, {literal(ERROR_TEXT)}))"
            for name, (column, kind) in zip(names, types.items(), strict=True)
            if kind in ("text", "code") and self.layout.is_read(name)
        ]
        texts = ", ".join(column for column, kind in types.items() if kind in ("text", "period")) or "null"
        typed = " and ".join(f"{column} is null" for column, kind in types.items() if kind in unfit) or "false"
        rows = read_parquet(self.target, ", file_row_number = true")
        (count,) = self.connection.execute(f"select count(*) from {rows}").fetchall()[0]
        return not self.connection.execute(f"""
            select 1 from {rows} where {" or ".join([*signs, f"({typed})"])}
            union all
            select 1 from {rows} where file_row_number >= {count - 100_000}
                and regexp_matches(coalesce({texts}), {literal(grids.TOTAL_LABEL)})
                and list_count([{", ".join(f"{column}::text" for column in types)}]) < {len(types)}
            limit 1
        """).fetchall()

    def from_parquet(self, path: Path, label: str) -> tuple[str, list[str]]:
        file = ParquetFile.described(self.connection, path, self.layout, self.settings.get("time_zone"))
        if not file.has_native_types or wide_triangles.is_wide(file.names):
            self.connection.execute(f"create or replace view raw as {file.as_text}")
            return label, file.notes + self._convert(label, file.names, point_is_decimal=True)
        self.layout.require(file.names, label)
        if file.is_ready:
            _link(path, self.target)
        else:
            self._write(file.as_typed)
        return label, file.notes


def _link(path: Path, target: Path) -> None:
    try:
        target.symlink_to(path.resolve())
    except OSError:
        shutil.copyfile(path, target)
