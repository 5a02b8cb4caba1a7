"""A Parquet file, which is how every source with typed columns hands over its cells.

A column keeps its type where that is the right one, and the work of turning text into values is skipped where a scan
of every cell shows that it would change nothing.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import duckdb

from ratehouse.databases.sql_text import file_literal, identifier, literal
from ratehouse.intake.grids import TOTAL_LABEL
from ratehouse.intake.layout import Layout, header_key
from ratehouse.intake.marks import ERROR_TEXT, FAULT, TYPED
from ratehouse.intake.numbers import dressed_values
from ratehouse.intake.readings import MISSING_WORDS
from ratehouse.intake.texts import clean_text, text_value

FRACTIONS = r"DOUBLE|FLOAT|DECIMAL\([\d,]+\)"
NUMBERS = rf"U?(TINY|SMALL|BIG|HUGE)?INT(EGER)?|{FRACTIONS}"
MOMENTS = r"DATE|TIMESTAMP[\w ]*"
NATIVE_TYPES = {
    "number": NUMBERS,
    "integer": NUMBERS,
    "date": MOMENTS,
    "period": f"{NUMBERS}|{MOMENTS}|VARCHAR",
    "boolean": "BOOLEAN",
}
INSTANT = "TIMESTAMP WITH TIME ZONE"
# The spellings of periods that the models read themselves. A column holds only one of the two kinds.
PLAIN_PERIODS = (r"\d{1,4}(\.0)?|\d{4}([HQ]\d|-?\d\d)", r"\d{4}-\d\d-\d\d")
# Every text that any rule of reading could change or leave out, and some more. One quick pass then clears most columns.
UNUSUAL = "|".join(
    [r"[^ -~]|^[ =#]| $|^$", f"(?i:^({'|'.join(map(re.escape, [*MISSING_WORDS, 'true', 'false']))})$)", TOTAL_LABEL]
)


def read_parquet(path: Path, options: str = "") -> str:
    return f"read_parquet({file_literal(path)}, hive_partitioning = false{options})"


def whole_as_text(number: str) -> str:
    whole = f"try_cast({number} as hugeint)"
    return f"case when {number} = {whole} then {whole}::text else nullif({number}::text, 'nan') end"


@dataclass(frozen=True)
class Column:
    header: str
    name: str
    stored: str
    """DuckDB's type."""
    wanted: str | None
    """None for a column that is not one of Ratehouse's."""
    zone: str | None
    """Of a column of instants."""
    mended: str | None = None
    """Its value, if the scan found cells that need work."""
    is_unusual: bool = False
    """Whether it has text that `UNUSUAL` matches."""

    @property
    def portable(self) -> str:
        """In a type that means the same on every machine and engine."""
        column = identifier(self.header)
        if self.zone:
            instant = column if self.stored == INSTANT else f"timezone('UTC', {column}::timestamp)"
            # Arrow writes a fixed zone as its offset.
            if offset := re.fullmatch(r"([-+])(\d\d):(\d\d)", self.zone):
                return f"(timezone('UTC', {instant}) {offset[1]} interval '{offset[2]}:{offset[3]}:00')"
            return f"timezone({literal(self.zone)}, {instant})"
        if self.stored == "BLOB":
            return f"coalesce(try(decode({column})), lower(hex({column})))"
        if self.wanted in ("text", "code") and re.fullmatch(FRACTIONS, self.stored):
            return whole_as_text(column)
        # Widened as it stands, 0.1 would become 0.10000000149.
        return f"{column}::text::double" if self.stored == "FLOAT" and self.wanted else column

    @property
    def text(self) -> str:
        text = f"{self.portable}::date::text" if re.fullmatch(MOMENTS, self.stored) else f"{self.portable}::text"
        if self.wanted in ("text", "code") or not re.fullmatch(FRACTIONS, self.stored):
            return clean_text(text)
        if self.wanted or not self.stored.startswith("DECIMAL"):
            text = rf"regexp_replace(nullif({text}, 'nan'), '\.0+$', '')"
        return f"case when contains({text}, '.') then '{TYPED}' else '' end || {text}"


@dataclass(frozen=True)
class ParquetFile:
    path: Path
    columns: list[Column]
    layout: Layout

    @classmethod
    def described(
        cls,
        connection: duckdb.DuckDBPyConnection,
        path: Path,
        names: list[str],
        layout: Layout,
        zones: Mapping[str, str],
    ) -> "ParquetFile":
        """`zones` gives, by name, the zone in which each column of instants is dated."""
        layout = layout.knowing(names)
        types = connection.execute(f"describe from {read_parquet(path)}").fetchall()
        columns = [
            Column(header, name, stored, layout.types.get(name), zones.get(name, "UTC" if stored == INSTANT else None))
            for (header, stored, *_), name in zip(types, names, strict=True)
        ]
        return cls(path, columns, layout)

    def scanned(self, connection: duckdb.DuckDBPyConnection, has_only_floats: bool) -> "ParquetFile | None":
        """With its columns mended, or None if some need the whole conversion.

        A source that has only floats for numbers, or that turns to them for one missing value, still means level 3.
        """
        if not all(re.fullmatch(NATIVE_TYPES.get(each.wanted or "", ".*"), each.stored) for each in self.columns):
            return None
        # Every cell is read, so that damage shows here and not in the middle of a build.
        tests = [self._tests(*each) for each in zip(self.columns, self._repeating(connection), strict=True)]
        # The count keeps the result to one row, even when every test is a subquery.
        *found, _ = connection.execute(
            f"select {', '.join(tests)}, count(*) from {read_parquet(self.path)}"
        ).fetchall()[0]
        columns = []
        for column, facts in zip(self.columns, found, strict=True):
            is_unusual = bool(facts.get("unusual"))
            needs_conversion, is_untidy = self._unusual_text(connection, column) if is_unusual else (False, False)
            if needs_conversion or facts.get("plain_periods") is False:
                return None
            mended = None
            if is_untidy or self._is_text_in_another_type(column):
                mended = text_value(column.name, self.layout, column.text)
            elif facts.get("whole") and has_only_floats and not column.wanted:
                mended = f"try_cast({identifier(column.header)} as bigint)"
            elif facts.get("nan"):
                mended = f"nullif({column.portable}, 'nan')"
            columns.append(replace(column, mended=mended, is_unusual=is_unusual))
        return replace(self, columns=columns)

    def _repeating(self, connection: duckdb.DuckDBPyConnection) -> tuple[bool, ...]:
        """For each column, whether its first rows hold few values. Matching only those is ten times as quick."""
        shares = "approx_count_distinct(columns(*)) * 10 < count(*)"
        return connection.execute(f"select {shares} from (from {read_parquet(self.path)} limit 50000)").fetchall()[0]

    def _tests(self, column: Column, repeats: bool) -> str:
        """A struct of aggregates."""
        stored = identifier(column.header)
        if column.stored == "VARCHAR":
            unusual = f"bool_or(regexp_matches({stored}, {literal(UNUSUAL)}))"
            values = f"(select distinct {stored} from {read_parquet(self.path)})"
            tests = {"unusual": f"(select {unusual} from {values})" if repeats else unusual}
        elif column.stored in ("DOUBLE", "FLOAT") and column.wanted not in ("text", "code"):
            tests = {"nan": f"bool_or(isnan({stored}))"}
            if not column.wanted:
                tests["whole"] = f"bool_and(isnan({stored}) or ({stored} % 1 = 0 and abs({stored}) < {2**53}))"
        else:
            tests = {"read": f"max(hash({stored}))"}
        if column.wanted == "period" and not re.fullmatch(MOMENTS, column.stored):
            fits = (f"bool_and(regexp_full_match({stored}::text, '{each}'))" for each in PLAIN_PERIODS)
            tests["plain_periods"] = " or ".join(fits)
        return f"struct_pack({', '.join(f'{identifier(name)} := {test}' for name, test in tests.items())})"

    def _unusual_text(self, connection: duckdb.DuckDBPyConnection, column: Column) -> tuple[bool, bool]:
        """Whether a cell needs the conversion, as a marked one or an error does, and whether cleaning changes one."""
        error = f" or regexp_matches(clean, {literal(ERROR_TEXT)})" * self.layout.is_read(column.name)
        return connection.execute(f"""
            with cells as (
                select distinct {identifier(column.header)} as cell from {read_parquet(self.path)}
                where regexp_matches({identifier(column.header)}, {literal(UNUSUAL)})
            )
            select
                bool_or(regexp_matches(cell, '[{TYPED}{FAULT}]'){error}),
                bool_or({text_value(column.name, self.layout, "clean")} is distinct from cell)
            from (select cell, {clean_text("cell")} as clean from cells)
        """).fetchall()[0]

    def _is_text_in_another_type(self, column: Column) -> bool:
        """Bytes are text too, and a time is dropped wherever a date stands for a level."""
        is_level = column.wanted in (None, "text", "code") and self.layout.is_read(column.name)
        return column.stored == "BLOB" or (is_level and column.stored.startswith("TIMESTAMP"))

    def dressed_factors(self, connection: duckdb.DuckDBPyConnection, mark: str) -> dict[str, int]:
        """Those whose text is numbers that are not plain under that decimal mark, and how many values each has."""
        texts = [each for each in self.columns if each.name in self.layout.curves and each.stored == "VARCHAR"]
        sizes = {each.name: dressed_values(connection, f"({self.as_typed})", each.name, mark) for each in texts}
        return {name: size for name, size in sizes.items() if size}

    @property
    def is_ready(self) -> bool:
        """Whether the models can read the file as it is."""
        return all(
            header_key(each.header) == header_key(each.name)
            and not each.mended
            and each.portable == identifier(each.header)
            for each in self.columns
        )

    @property
    def as_typed(self) -> str:
        columns = ", ".join(f"{each.mended or each.portable} as {identifier(each.name)}" for each in self.columns)
        return f"select {columns} from {read_parquet(self.path)}"

    @property
    def as_text(self) -> str:
        columns = ", ".join(f"{each.text} as {identifier(each.name)}" for each in self.columns)
        return f"select {columns}, null::text as intake_error from {read_parquet(self.path)}"

    @property
    def notes(self) -> list[str]:
        return [
            f"{each.name} is dated in {each.zone} (time_zone sets it)"
            for each in self.columns
            if each.zone and each.wanted
        ]
