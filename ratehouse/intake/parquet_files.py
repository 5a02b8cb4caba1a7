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
from ratehouse.intake.layout import Layout, header_key
from ratehouse.intake.marks import ERROR_TEXT, FAULT, TYPED
from ratehouse.intake.numbers import dressed_values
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
        # By column, a value and the test under which it stands. The first that passes is taken.
        choices = [(each, *choice) for each in self.columns for choice in self._mends(each, has_only_floats)]
        tests = [" or ".join(sign for each in self.columns for sign in self._signs(each)) or "false"]
        tests += [test for *_, test in choices]
        # Every cell is read, so that damage shows here and not in the middle of a build.
        others = [identifier(each.header) for each in self.columns if each.stored != "VARCHAR"]
        found = [f"max(hash({', '.join(others) or 0}))", *(f"coalesce({test}, false)" for test in tests)]
        query = f"select {', '.join(found)} from {read_parquet(self.path)}"
        _, needs_conversion, *passed = connection.execute(query).fetchall()[0]
        due = {
            each.name: value for (each, value, _), is_due in reversed([*zip(choices, passed, strict=True)]) if is_due
        }
        mended = [replace(each, mended=due.get(each.name) or self._recast(each)) for each in self.columns]
        return None if needs_conversion else replace(self, columns=mended)

    def _mends(self, column: Column, has_only_floats: bool) -> list[tuple[str, str]]:
        stored = identifier(column.header)
        if column.stored == "VARCHAR":
            # The two steps are tested apart, so that each is worked out once.
            steps = (clean_text(stored), text_value(column.name, self.layout, stored))
            test = " or ".join(f"bool_or({each} is distinct from {stored})" for each in steps if each != stored)
            return [(text_value(column.name, self.layout, column.text), test)]
        if column.stored not in ("DOUBLE", "FLOAT") or column.wanted in ("text", "code"):
            return []
        are_whole = f"bool_and(isnan({stored}) or ({stored} % 1 = 0 and abs({stored}) < {2**53}))"
        whole = [(f"try_cast({stored} as bigint)", are_whole)] * (has_only_floats and not column.wanted)
        return [*whole, (f"nullif({column.portable}, 'nan')", f"bool_or(isnan({stored}))")]

    def _recast(self, column: Column) -> str | None:
        """Bytes are text too, and a time is dropped wherever a date stands for a level."""
        is_level = column.wanted in (None, "text", "code") and self.layout.is_read(column.name)
        if column.stored == "BLOB" or (is_level and column.stored.startswith("TIMESTAMP")):
            return text_value(column.name, self.layout, column.text)
        return None

    def _signs(self, column: Column) -> list[str]:
        """Aggregates that are true if only the conversion reads the column rightly."""
        stored, signs = identifier(column.header), []
        if column.wanted == "period" and not re.fullmatch(MOMENTS, column.stored):
            fits = (f"bool_and(regexp_full_match({stored}::text, '{each}'))" for each in PLAIN_PERIODS)
            signs.append(f"not ({' or '.join(fits)})")
        if column.stored == "VARCHAR":
            # Spaces or ="..." may be around an error, so this looks wider than the rule itself.
            error = "|" + ERROR_TEXT.replace("^", "").replace("$", "") if self.layout.is_read(column.name) else ""
            signs.append(f"bool_or(regexp_matches({stored}, {literal(f'[{TYPED}{FAULT}]{error}')}))")
        return signs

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
