"""`ratehouse quote`."""

import csv
import io
import json
import os
import stat
import sys
from argparse import Namespace

from ratehouse.books import settings
from ratehouse.databases.sql_text import spreadsheet_text
from ratehouse.errors import shortened
from ratehouse.presentations.display import amount, printable, table
from ratehouse.warehouse import Row, quoting
from ratehouse.warehouse.quoting.steps import STEPS
from ratehouse_udfs.words import percent

SHOWN_IN_FULL = 6


def run(arguments: Namespace) -> None:
    found = quoting.quotes(
        arguments.warehouse,
        arguments.file,
        arguments.contract,
        arguments.coverage,
        arguments.unknown_levels,
        settings.checked(settings.pairs(arguments.set, "--set")),
        arguments.levels,
        arguments.vehicles,
        arguments.history,
    )
    quotes = found.rows
    for message in filter(None, [*found.notes, found.warning]):
        print(printable(shortened(message)), file=sys.stderr)
    columns = quoting.SUMMARY + ["unknown_levels"] * (arguments.unknown_levels == "average")
    if flagged := sum(bool(quote.get("unknown_levels")) for quote in quotes):
        print(
            f"Quotes with an unknown level, priced at its factor's average: {flagged:,} of {len(quotes):,}.",
            file=sys.stderr,
        )
    if arguments.format == "json":
        print(
            json.dumps(
                [
                    {key: quote.get(key) for key in [*columns, "expected", "observed", "z", "unusual_numbers"]}
                    | {"steps": _steps(quote)}
                    for quote in quotes
                ],
                indent=1,
            )
        )
    elif arguments.format == "csv":
        cells = [[spreadsheet_text(quote[key]) for key in columns] for quote in quotes]
        csv.writer(text := io.StringIO(), lineterminator="\n").writerows([columns, *cells])
        # Without a byte-order mark, Excel takes accents for Windows-1252.
        sys.stdout.write("\ufeff" * (not text.getvalue().isascii() and _starts_a_file()) + text.getvalue())
    elif len(quotes) > SHOWN_IN_FULL:
        print(
            table(columns, [[quote[key] for key in columns] for quote in quotes]) + "\n--json gives the steps of each."
        )
    else:
        print("\n\n".join(map(_in_full, quotes)))
        if (
            len(quotes) > 1
            and len({quote["contract_id"] for quote in quotes}) == 1
            and all(quote["total_premium"] is not None for quote in quotes)
        ):
            print(f"\nAll coverages: {amount(sum(quote['total_premium'] for quote in quotes), 2)}")


def _starts_a_file() -> bool:
    """Whether the output goes to a new file, and not to a terminal or to another program."""
    try:
        status = os.fstat(sys.stdout.fileno())
    except (OSError, ValueError):
        return False
    return stat.S_ISREG(status.st_mode) and not status.st_size and sys.stdout is sys.__stdout__


def _steps(quote: Row) -> list[Row]:
    if quote["total_premium"] is None:
        return []
    totals = [quote[column] for column in STEPS.values()]
    return [
        {"step": name, "amount": total - before, "running_total": total}
        for name, total, before in zip(STEPS, totals, [0, *totals], strict=False)
    ]


def _in_full(quote: Row) -> str:
    vehicles = f"{quote['vehicles']:g} vehicle{'s' * (quote['vehicles'] != 1)}"
    lines = [
        printable(f"{quote['contract_id']}, {quote['coverage']}: {vehicles}"),
        f"Frequency {percent(quote['prior_frequency'])} "
        f"from the factors, {percent(quote['frequency'])} with a coefficient of {quote['coefficient']:.3f}.",
    ]
    if quote.get("unknown_levels"):
        lines.append(printable(f"Not known, so priced at the factor's average: {quote['unknown_levels']}."))
    if quote["expected"]:
        lines.append(
            f"Experience: {quote['observed']:.2f} claims for {quote['expected']:.2f} expected, "
            f"with credibility z = {quote['z']:.2f}."
        )
    steps = [
        [step["step"].replace("_", " "), amount(step["amount"], 2), amount(step["running_total"], 2)]
        for step in _steps(quote)
    ]
    if not steps:
        return "\n".join([*lines, "There is no premium: the book has no claim costs for this coverage."])
    return "\n".join(
        [*lines, table(["step", "adds", "premium"], steps), f"Total premium: {amount(quote['total_premium'], 2)}"]
    )
