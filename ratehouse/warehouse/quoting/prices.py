"""Lines through the warehouse's stored quotes, a batch at a time, with their refusals in the user's terms."""

from collections.abc import Callable, Iterator
from itertools import groupby
from operator import itemgetter

import duckdb

from ratehouse import warehouse
from ratehouse.databases.sql_text import literal
from ratehouse.errors import BadInput, grouped, some_rows
from ratehouse.warehouse import Row
from ratehouse.warehouse.quoting.requests import FIELDS, quoted_columns
from ratehouse_udfs.words import counted

# A batch of a table has so many cells, and one that goes as JSON so many lines.
BATCH_CELLS, JSON_LINES = 5_000_000, 5_000
MOST_VALUES = 5
REMEDY = "--unknown-levels average prices such a level at its factor's average, and flags it."
REFUSALS = (duckdb.InvalidInputException, duckdb.ConversionException)
Place = Callable[[int], tuple[str, int]]
"""The file of a line, and its row there."""


class Pricer:
    """Fills the temporary table `quotes`, with only `columns` if they are given."""

    def __init__(self, connection: warehouse.Connection, on_unknown: str, columns: list[str] | None) -> None:
        if on_unknown not in ("refuse", "average"):
            raise BadInput(f'--unknown-levels: "{on_unknown}" is neither refuse nor average.')
        self.knows_averages = warehouse.format_version(connection) > 1
        if on_unknown == "average" and not self.knows_averages:
            raise BadInput("--unknown-levels average needs a warehouse built by this release. Build this one again.")
        self.connection, self.on_unknown, self.has_quotes = connection, on_unknown, False
        self.columns = f"columns('^({'|'.join(columns)})$')" if columns else "*"

    def price_request(self, request: str) -> None:
        try:
            self._add_request(request)
        except REFUSALS as error:
            raise BadInput(_cause(error) + f"\n{REMEDY}" * bool(self._unknown(request))) from error

    def price_lines(self, label: str, place: Place) -> None:
        """Those of the table `lines`, which is in the order of its contracts. An older warehouse takes only JSON."""
        takes_tables = warehouse.has_macro(self.connection, "quote_table")
        lines, coverages = (
            warehouse.column(self.connection, f"select count(*) from {each}")[0] for each in ("lines", "tariff_terms")
        )
        width = (len(quoted_columns(self.connection)) + len(FIELDS)) * max(coverages, 1)
        for start, end in self._batches(0, lines, BATCH_CELLS // width if takes_tables else JSON_LINES):
            try:
                if takes_tables:
                    self.connection.execute(f"create or replace temp view batch as {_between(start, end)}")
                    self._add(f"main_internal.quote_table('batch', {literal(self.on_unknown)})")
                else:
                    self._add_request(self._request(start, end)[0])
            except REFUSALS as error:
                if not (unknown := self._unknown_lines(start, end)):
                    raise BadInput(f"{label}, {_cause(error)}") from error
                unread = f"These are from {end:,} of its {lines:,} rows, and the others may have more."
                raise BadInput(
                    "\n".join([grouped(_listed(unknown, place)), *[unread] * (end < lines), REMEDY])
                ) from None

    def explain(self, request: str | None) -> None:
        """Fills the temporary table `explanation`, for a request that was priced, or else for the table `lines`."""
        if request is None:
            (lines,) = warehouse.column(self.connection, "select count(*) from lines")
            if lines > JSON_LINES:
                raise BadInput(f"An explanation is of up to {JSON_LINES:,} rows, and these are {lines:,}.")
            request = self._request(0, lines)[0]
        call = f"explain_quote(?, on_unknown := {literal(self.on_unknown)})"
        self.connection.execute(f"create temp table explanation as from {call}", [request])

    def _add(self, call: str, *parameters: str) -> None:
        start = "insert into quotes" if self.has_quotes else "create temp table quotes as"
        self.connection.execute(f"{start} select {self.columns} from {call}", parameters)
        self.has_quotes = True

    def _add_request(self, request: str) -> None:
        self._add("quote(?, on_unknown := 'average')" if self.on_unknown == "average" else "quote(?)", request)

    def _batches(self, start: int, stop: int, size: int) -> Iterator[tuple[int, int]]:
        """The lines of a contract stay together."""
        while start < stop:
            end = min(start + size, stop)
            same = f"contract_id = (select contract_id from lines where rowid = {end - 1})"
            if end < stop:
                (end,) = warehouse.column(
                    self.connection, f"select max(rowid) + 1 from lines where rowid >= {end - 1} and {same}"
                )
            yield start, end
            start = end

    def _request(self, start: int, end: int) -> tuple[str, list[int]]:
        """As JSON, and the number of each of its lines."""
        names = enumerate(quoted_columns(self.connection), 1)
        levels = ", ".join(f"{literal(name)}, value_{number}" for number, name in names)
        fields = ", ".join(f"'{name}', \"{name}\"" for name in FIELDS)
        line = f"json_object({fields}, 'levels', if(has_levels, json_object({levels}), json_object()))"
        query = f"select to_json(list({line} order by line)), list(line order by line) from ({_between(start, end)})"
        return self.connection.execute(query).fetchall()[0]

    def _unknown(self, request: str) -> list[Row]:
        """Nothing, if the request is refused for another cause."""
        if self.on_unknown == "average" or not self.knows_averages:
            return []
        try:
            return warehouse.rows(self.connection, "from unknown_levels(?)", [request])
        except REFUSALS:
            return []

    def _unknown_lines(self, start: int, end: int) -> list[Row]:
        """Each unknown value of a factor, with its lines."""
        values: dict[tuple[str, str], Row] = {}
        for request, numbers in (self._request(*part) for part in self._batches(start, end, 4 * JSON_LINES)):
            for each in self._unknown(request):
                value = values.setdefault((each["factor"], each["value"]), each | {"lines": set()})
                value["lines"].add(numbers[each["line"] - 1])
        return sorted(values.values(), key=lambda each: (each["factor"], min(each["lines"])))


def _between(start: int, end: int) -> str:
    return f"from lines where rowid >= {start} and rowid < {end}"


def _cause(error: Exception) -> str:
    return str(error).removeprefix("Invalid Input Error: ")


def _listed(unknown: list[Row], place: Place) -> list[str]:
    lines = []
    for factor, group in groupby(unknown, itemgetter("factor")):
        values = list(group)
        for each in values[:MOST_VALUES]:
            by_file: dict[str, list[int]] = {}
            for file, row in map(place, sorted(each["lines"])):
                by_file.setdefault(file, []).append(row)
            lines += [
                f'{file}, {some_rows(rows)}, {factor}: "{each["value"]}" is not a known level.'
                for file, rows in list(by_file.items())[:MOST_VALUES]
            ]
        if others := values[MOST_VALUES:]:
            count = sum(len(each["lines"]) for each in others)
            lines[-1] += f" {factor} has {counted(len(others), 'more such value')}, in {counted(count, 'row')}."
        lines[-1] += f" Known: {values[0]['known_levels']}"
    return lines
