"""`ratehouse check`: the inputs as Ratehouse reads them, and what a build would reject, without dbt."""

import csv
import sys
import tempfile
from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path

import duckdb

from ratehouse.books import project
from ratehouse.building.findings import find
from ratehouse.commands.saved_book import from_arguments
from ratehouse.databases.sql_text import identifier, literal
from ratehouse.errors import BadInput, shortened
from ratehouse.intake.assumptions import code_mappings
from ratehouse.intake.layout import header_key
from ratehouse.intake.sources import Staged
from ratehouse.intake.staging import StagedBook, stage_book, staging_connection
from ratehouse.presentations.display import printable

ROWS_OF_EACH_REASON = 100


def run(arguments: Namespace) -> None:
    wanted = from_arguments(arguments)
    with tempfile.TemporaryDirectory(prefix="ratehouse-") as folder:
        with staging_connection(Path(folder)) as connection:
            staged = stage_book(connection, wanted, Path(folder))
            for name in staged.inputs if arguments.show else []:
                csv.writer(sys.stdout, lineterminator="\n").writerows(understood(connection, name, staged))
        found = find(wanted, staged, Path(folder), None if arguments.all else ROWS_OF_EACH_REASON)
    lines = [
        f"{name}: {each.label}, {each.rows:,} rows, with {', '.join(each.columns)}."
        for name, each in staged.inputs.items()
    ]
    lines += [f"{name}: {len(rows)} rows of assumptions." for name, rows in staged.assumptions.items() if rows]
    lines += staged.notes + found.notes
    lines += [f"{staged.inputs[name].locate(row)}, {reason}." for name, row, reason in found.rejected] + found.unlisted
    print(
        printable("\n".join(map(shortened, lines))), file=sys.stderr if arguments.show or found.refusals else sys.stdout
    )
    if found.refusals:
        raise BadInput("\n".join(["A build would stop:", *found.refusals]))


def understood(connection: duckdb.DuckDBPyConnection, name: str, book: StagedBook) -> Iterator[Sequence[object]]:
    """The header and the rows of an input, written alike whatever its source."""
    staged, specs = book.inputs[name], project.schema()["inputs"][name]
    names = {header_key(column): column for column in staged.columns}
    by_key = {key: identifier(column) for key, column in names.items()}
    keys, shown = [key for key in specs if key in by_key] + sorted(set(by_key) - set(specs)), []
    for key in keys:
        kind, text = specs[key]["type"] if key in specs else None, f"trim({by_key[key]}::text)"
        codes = code_mappings(book.assumptions, key)
        if codes:
            text = (
                f"case lower({text}) "
                + " ".join(f"when {literal(row['code'].lower())} then {literal(row['value'])}" for row in codes)
                + f" else {text} end"
            )
        elif kind in ("number", "integer"):
            text = rf"regexp_replace({by_key[key]}::double::text, '\.0$', '')"
        elif kind == "date" or staged.types[names[key]].startswith("TIMESTAMP"):
            text = f"{by_key[key]}::date"
        elif kind in (None, "period") and _holds_numbers(connection, staged, text):
            # One source writes 2.50 where another has 2.5.
            text = rf"regexp_replace({text}, '(\.\d*[1-9])0*$|\.0*$', '\1')"
        shown.append(rf"regexp_replace(lower({text}), '[\s_-]+', '_', 'g')" if kind == "code" else text)
    yield keys
    result = connection.execute(f"select {', '.join(shown)} from {staged.relation}")
    while batch := result.fetchmany(10_000):
        yield from batch


def _holds_numbers(connection: duckdb.DuckDBPyConnection, staged: Staged, text: str) -> bool:
    is_number = rf"regexp_full_match({text}, '-?(0|[1-9]\d*)(\.\d+)?|[\d.-]+e[-+]\d+')"
    return bool(connection.execute(f"select bool_and({is_number}) from {staged.relation}").fetchall()[0][0])
