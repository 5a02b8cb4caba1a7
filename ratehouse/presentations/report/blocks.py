"""What a section is made of, and the bounded view of the warehouse that it reads."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ratehouse import warehouse
from ratehouse.databases.sql_text import literal
from ratehouse.presentations.decision import Decision
from ratehouse.presentations.display import amount, figure
from ratehouse.presentations.report.charts import Figure
from ratehouse.warehouse import Row
from ratehouse_udfs.words import percent

# With these bounds the file grows only with the number of coverages.
MOST_FACTORS, MOST_LEVELS, MOST_GIVEN_TRIANGLES, MOST_ROWS, LONGEST_TEXT = 10, 40, 50, 80, 300
MOST_STEPS = 320
Column = tuple[str, str, Callable[[Any], str]]


@dataclass(frozen=True)
class Text:
    text: str
    kind: str = "text"
    """Or `heading`, `page` for one that starts a page, `label`, `warning`, `small`, or `empty` for no data."""


@dataclass(frozen=True)
class Figures:
    items: list[tuple[str, str, str]]
    """Label, value, and a line under it."""
    kind: str = "figures"


@dataclass(frozen=True)
class Table:
    title: str
    headers: list[str]
    is_text: list[bool]
    rows: list[list[str]]
    reading: str
    kind: str = "table"
    style: str = ""
    """`totalled` if the last row is a total, `narrow` to stand beside others, or `grid`."""


@dataclass(frozen=True)
class Chart:
    title: str
    reading: str
    figure: Figure
    kind: str = "chart"
    is_large: bool = False


@dataclass(frozen=True)
class About:
    """The blocks that follow are about one coverage or triangle, which the reader chooses."""

    subject: str
    name: str


WHOLE_BOOK = About("", "")
Block = Text | Figures | Table | Chart | About


def about_triangle(triangle: Row) -> About:
    if triangle["coverage"] is not None:
        return About("coverage", triangle["coverage"])
    return About("triangle", triangle["triangle"].removesuffix(f"/{triangle['measure']}"))


def of_coverage(rows: list[Row], coverage: str) -> list[Row]:
    return [row for row in rows if row["coverage"] == coverage]


def words(value: object) -> str:
    return figure(value)[:LONGEST_TEXT]


def name(value: object) -> str:
    """One of Ratehouse's own names, in words."""
    return words(value).replace("_", " ")


def decimals(places: int) -> Callable[[float | None], str]:
    return lambda value: amount(value, places)


def change(value: float | None) -> str:
    return percent(value, signed=True)


def table(title: str, rows: list[Row], columns: list[Column], reading: str = "", most_rows: int = MOST_ROWS) -> Table:
    """Columns with no value are left out."""
    columns = [column for column in columns if any(row[column[1]] is not None for row in rows)]
    if len(rows) > most_rows:
        reading = f"{reading} The first {most_rows} rows are shown."
    cells = [[shown(row[key]) for _, key, shown in columns] for row in rows[:most_rows]]
    return Table(
        title, [header for header, _, _ in columns], [shown in (words, name) for _, _, shown in columns], cells, reading
    )


@dataclass
class Book:
    connection: warehouse.Connection

    def rows(self, query: str, *texts: str) -> list[Row]:
        """Each {} takes a text, as a literal."""
        return warehouse.rows(self.connection, query.format(*map(literal, texts)))

    @cached_property
    def decision(self) -> Decision:
        return Decision(self.connection)

    @cached_property
    def coverages(self) -> list[str]:
        """The largest first."""
        query = "select coverage from book_summary order by ultimate_cost desc, claim_count desc, coverage"
        return warehouse.column(self.connection, query)

    @cached_property
    def rated_coverages(self) -> list[str]:
        rated = warehouse.column(self.connection, "select coverage from base_rates where base_frequency is not null")
        return [coverage for coverage in self.coverages if coverage in rated]

    @cached_property
    def factors(self) -> list[str]:
        return list(warehouse.factor_columns(self.connection))[:MOST_FACTORS]

    @cached_property
    def triangles(self) -> list[Row]:
        """Each coverage's paid triangle and the one that develops its tariff, and the largest that were given."""
        return self.rows(f"""
            select * from triangles inner join reserve_totals using (triangle)
            where method = 'chain_ladder'
                and (measure is null or measure in ('paid', 'reported_cost') or (coverage is null
                and regexp_replace(triangle, '[^/]*$', 'paid') not in (select triangle from triangles)))
            qualify coverage is not null
                or row_number() over (order by coverage nulls first, abs(reserve) desc, triangle)
                <= {MOST_GIVEN_TRIANGLES}
            order by abs(reserve) desc, triangle
        """)

    def why_empty(self, topic: str, otherwise: str) -> Text:
        notes = self.rows("select message from build_notes where kind = 'skipped' and topic = {} order by all", topic)
        return Text(" ".join(words(note["message"]) for note in notes[:3]) or otherwise, "empty")
