"""A request through the warehouse's `quote` macro, with its refusals in the user's terms."""

from collections.abc import Callable
from itertools import groupby
from operator import itemgetter

import duckdb

from ratehouse import warehouse
from ratehouse.errors import BadInput, grouped, some_rows
from ratehouse.warehouse import Row
from ratehouse_udfs.words import counted

UNKNOWN = """
    select factor, value, known_levels, list(distinct line order by line) as lines
    from unknown_levels(?) group by all order by factor, lines
"""
MOST_VALUES = 5
REMEDY = "--unknown-levels average prices such a level at its factor's average, and flags it."


def priced(
    connection: warehouse.Connection, request: str, on_unknown: str, locate: Callable[[int], str] | None = None
) -> list[Row]:
    """`locate` names the file and row of a line."""
    if on_unknown not in ("refuse", "average"):
        raise BadInput(f'--unknown-levels: "{on_unknown}" is neither refuse nor average.')
    knows_averages = warehouse.format_version(connection) > 1
    if on_unknown == "average" and not knows_averages:
        raise BadInput("--unknown-levels average needs a warehouse built by this release. Build this one again.")
    try:
        option = ", on_unknown := 'average'" * (on_unknown == "average")
        return warehouse.rows(connection, f"from quote(?{option})", [request])
    except (duckdb.InvalidInputException, duckdb.ConversionException) as error:
        message = str(error).removeprefix("Invalid Input Error: ")
        if not (knows_averages and (" is not a known level. " in message or ": is missing. " in message)):
            raise BadInput(f"{locate(1).rsplit(', row ', 1)[0]}, {message}" if locate else message) from error
    if locate:
        message = grouped(_listed(warehouse.rows(connection, UNKNOWN, [request]), locate))
    raise BadInput(f"{message}\n{REMEDY}")


def _listed(unknown: list[Row], locate: Callable[[int], str]) -> list[str]:
    lines = []
    for factor, group in groupby(unknown, itemgetter("factor")):
        values = list(group)
        for each in values[:MOST_VALUES]:
            by_file: dict[str, list[str]] = {}
            for file, row in (locate(line).rsplit(", row ", 1) for line in each["lines"]):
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
