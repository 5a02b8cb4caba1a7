"""A Parquet file, whose columns keep their types where those are the right ones."""

import re
from dataclasses import dataclass
from pathlib import Path

import duckdb

from ratehouse.databases.sql_text import file_literal, identifier, literal
from ratehouse.errors import BadInput
from ratehouse.intake.grids import clean_text
from ratehouse.intake.layout import Layout, header_key
from ratehouse.intake.marks import TYPED

FRACTIONS = r"DOUBLE|FLOAT|DECIMAL\([\d,]+\)"
NUMBERS = rf"U?(TINY|SMALL|BIG|HUGE)?INT(EGER)?|{FRACTIONS}"
NATIVE_TYPES = {
    "number": NUMBERS,
    "integer": NUMBERS,
    "date": r"DATE|TIMESTAMP[\w ]*",
    "period": rf"{NUMBERS}|DATE|TIMESTAMP[\w ]*",
    "boolean": "BOOLEAN",
}
INSTANT = "TIMESTAMP WITH TIME ZONE"


def read_parquet(path: Path, options: str = "") -> str:
    return f"read_parquet({file_literal(path)}, hive_partitioning = false{options})"


@dataclass(frozen=True)
class Column:
    header: str
    name: str
    stored: str
    """DuckDB's type."""
    wanted: str | None
    """None for a column that is not one of Ratehouse's."""
    zone: str

    @property
    def value(self) -> str:
        """In a type that means the same on every machine and engine."""
        column = identifier(self.header)
        if self.stored == INSTANT:
            # Arrow writes a fixed zone as its offset.
            if offset := re.fullmatch(r"([-+])(\d\d):(\d\d)", self.zone):
                return f"(timezone('UTC', {column}) {offset[1]} interval '{offset[2]}:{offset[3]}:00')"
            return f"timezone({literal(self.zone)}, {column})"
        if self.stored == "BLOB":
            return f"coalesce(try(decode({column})), lower(hex({column})))"
        if self.wanted in ("text", "code") and re.fullmatch(FRACTIONS, self.stored):
            whole = f"try_cast({column} as hugeint)"
            return f"case when {column} = {whole} then {whole}::text else nullif({column}::text, 'nan') end"
        return column

    @property
    def text(self) -> str:
        text = f"{self.value}::text"
        if self.value != identifier(self.header) or not re.fullmatch(FRACTIONS, self.stored):
            return clean_text(text)
        if self.wanted or not self.stored.startswith("DECIMAL"):
            text = rf"regexp_replace(nullif({text}, 'nan'), '\.0+$', '')"
        return f"case when contains({text}, '.') then '{TYPED}' else '' end || {text}"


@dataclass(frozen=True)
class ParquetFile:
    path: Path
    columns: list[Column]

    @classmethod
    def described(
        cls, connection: duckdb.DuckDBPyConnection, path: Path, layout: Layout, zone: str | None
    ) -> "ParquetFile":
        try:
            types = {row[0]: row[1] for row in connection.execute(f"describe from {read_parquet(path)}").fetchall()}
        except duckdb.Error as error:
            raise BadInput(f"{path}: the Parquet file is damaged or cut short.") from error
        zones = _stored_zones(path) if INSTANT in types.values() else {}
        names = layout.names(list(types), str(path))
        return cls(
            path,
            [
                Column(header, name, stored, layout.types.get(name), zone or zones.get(header, "UTC"))
                for (header, stored), name in zip(types.items(), names, strict=True)
            ],
        )

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def has_native_types(self) -> bool:
        return all(
            re.fullmatch(NATIVE_TYPES.get(each.wanted or "", ".*"), each.stored) or each.name == "origin"
            for each in self.columns
        )

    @property
    def is_ready(self) -> bool:
        """Whether the models can read the file as it is."""
        return all(
            header_key(each.header) == header_key(each.name) and each.value == identifier(each.header)
            for each in self.columns
        )

    @property
    def as_typed(self) -> str:
        columns = ", ".join(f"{each.value} as {identifier(each.name)}" for each in self.columns)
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
            if each.stored == INSTANT and each.wanted
        ]


def _stored_zones(path: Path) -> dict[str, str]:
    """Parquet keeps instants alone. Writers that use Arrow, such as pandas, keep the zone beside them."""
    import pyarrow.parquet

    with path.open("rb") as file:
        return {each.name: each.type.tz for each in pyarrow.parquet.read_schema(file) if getattr(each.type, "tz", None)}
