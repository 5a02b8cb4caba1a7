"""How a column of text is read. A format is decided for the whole column, never for a cell."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ratehouse.databases.sql_text import literal
from ratehouse.errors import BadInput

# What programs write for "no value". Only typed columns and vehicle ids read them so.
MISSING_WORDS = ("na", "n/a", "#n/a", "nan", "null", "none", "\\n", ".", "nat", "<na>")
# By setting and column, as in `decimal_mark.premium`, or by setting alone for a whole source.
Formats = Mapping[str, str]


def unless_missing(text: str) -> str:
    # DuckDB turns a long `in` list into a join, and a join loses the order that numbers the rows.
    return f"case when not list_contains([{', '.join(map(literal, MISSING_WORDS))}], lower({text})) then {text} end"


def read_as(encoding: str) -> str:
    return f"read as {encoding.replace('cp', 'Windows-')}"


@dataclass(frozen=True)
class Habits:
    """What the kind of a source says of its cells."""

    point_is_decimal: bool = True
    """Whether 1.234 needs no asking: in a comma-separated file, and where cells have types."""
    is_comma_separated: bool = False
    day_count: str | None = None
    """How it counts days itself: `excel_1904`, `sas` or `r`."""


@dataclass(frozen=True)
class Reading:
    """How a source was read."""

    label: str
    notes: list[str] = field(default_factory=list)
    formats: Formats = field(default_factory=dict)
    spelled_numbers: frozenset[str] = frozenset()
    """Factors that stayed text only because they have few values."""


class ColumnReading(NamedTuple):
    sql: str
    words: str = ""
    formats: Formats = {}


def remembered(earlier: Formats, setting: str, column: str) -> str | None:
    """The format that the column had in the build, or else the one that all the others had."""
    others = {value for key, value in earlier.items() if key.startswith(f"{setting}.")}
    return earlier.get(f"{setting}.{column}") or earlier.get(setting) or (min(others) if len(others) == 1 else None)


@dataclass(frozen=True)
class Evidence:
    """What a column says of two rival formats."""

    name: str
    votes: dict[str, int]
    """By format, the cells that it alone can read."""
    doubtful: str | None
    """A cell that the formats read differently."""
    doubtful_row: int | None
    presumed: str | None = None
    """The format that stands if nothing in the source decides."""

    @property
    def verdict(self) -> str | None:
        """A few cells of the other format are errors. More, and the column has no one format."""
        best = max(self.votes, key=lambda each: self.votes[each])
        return best if self.votes[best] > 0.9 * sum(self.votes.values()) else None


def decide(label: str, columns: list[Evidence], setting: str, given: str | None) -> dict[str, str]:
    """Each column's format: by its own cells, the setting or the file's other columns, or else as presumed."""
    others = {each.verdict for each in columns} - {None}
    formats = {}
    for column in columns:
        is_mixed = sum(map(bool, column.votes.values())) > 1
        borrowed = None if is_mixed else next(iter(others)) if len(others) == 1 else column.presumed
        chosen = (None if given == "ymd" else column.verdict) or given or borrowed
        if chosen is None and column.doubtful is not None:
            first, second = column.votes
            raise BadInput(
                f'{label}, row {column.doubtful_row}, {column.name}: "{column.doubtful}" can be read in two ways'
                f"{', and the column has cells of both kinds' * is_mixed}. "
                f"Settle it with --set {setting}={first} or --set {setting}={second}."
            )
        formats[column.name] = chosen or max(column.votes, key=lambda each: column.votes[each])
    return formats
