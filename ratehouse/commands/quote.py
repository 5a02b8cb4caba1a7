"""`ratehouse quote`."""

import json
import os
import shutil
import stat
import sys
from argparse import Namespace

from ratehouse.books import settings
from ratehouse.errors import shortened
from ratehouse.presentations.display import amount, printable, table
from ratehouse.presentations.explanation import bill, explanation
from ratehouse.presentations.exports.folder import is_ascii, write_csv
from ratehouse.warehouse import Row, quoting
from ratehouse_udfs.words import percent

SHOWN_IN_FULL = 6


def run(arguments: Namespace) -> None:
    with quoting.quotes(
        arguments.warehouse,
        arguments.file,
        arguments.contract,
        arguments.coverage,
        arguments.unknown_levels,
        settings.checked(settings.pairs(arguments.set, "--set")),
        arguments.levels,
        arguments.vehicles,
        arguments.history,
        with_steps=arguments.format != "csv",
        explains=arguments.explain,
    ) as found:
        messages = found.notes + [f"Warning: {each}" for each in [found.warning] if each]
        if flagged := found.count("unknown_levels"):
            messages.append(
                f"Quotes with an unknown level, priced at its factor's average: {flagged:,} of {found.count():,}."
            )
        for message in messages:
            print(printable(shortened(message)), file=sys.stderr)
        columns = quoting.SUMMARY + ["unknown_levels"] * (arguments.unknown_levels == "average")
        if arguments.explain:
            _print_explanation(found, arguments.format)
        else:
            {"json": _print_json, "csv": _print_csv, "text": _print_text}[arguments.format](found, columns)


def _print_explanation(found: quoting.Quotes, format: str) -> None:
    if format == "csv":
        _print_as_csv(found, "explanation")
        return
    lines = [line for batch in found.batches("explanation") for line in batch]
    quotes = [quote for batch in found.batches() for quote in batch]
    print(json.dumps(lines, indent=1) if format == "json" else explanation(quotes, lines))


def _print_json(found: quoting.Quotes, columns: list[str]) -> None:
    keys, opening = [*columns, "expected", "observed", "z", "unusual_numbers", *quoting.SELECTED], "["
    names = _step_columns(found)
    for batch in found.batches():
        quotes = [{key: quote[key] for key in keys} | {"steps": _steps(quote, names)} for quote in batch]
        sys.stdout.write(opening + json.dumps(quotes, indent=1)[1:-2])
        opening = ","
    print("\n]")


def _print_csv(found: quoting.Quotes, columns: list[str]) -> None:
    _print_as_csv(found, f"(select {', '.join(columns + quoting.SELECTED)} from quotes)")


def _print_as_csv(found: quoting.Quotes, relation: str) -> None:
    write_csv(found.connection, relation, path := found.folder / "quotes.csv")
    # Without a byte-order mark, Excel takes accents for Windows-1252.
    sys.stdout.write("\ufeff" * (_starts_a_file() and not is_ascii(path)))
    with path.open(encoding="utf-8", newline="") as file:
        shutil.copyfileobj(file, sys.stdout)


def _print_text(found: quoting.Quotes, columns: list[str]) -> None:
    if found.count() > SHOWN_IN_FULL:
        for batch in found.batches():
            print(table(columns, [[quote[key] for key in columns] for quote in batch]))
        print(*bill(batch), "--json gives the steps of each.", sep="\n")
        return
    (quotes,), names = found.batches(), _step_columns(found)
    print("\n\n".join([*(_in_full(quote, names) for quote in quotes), *bill(quotes)]))


def _starts_a_file() -> bool:
    """Whether the output goes to a new file, and not to a terminal or to another program."""
    try:
        status = os.fstat(sys.stdout.fileno())
    except (OSError, ValueError):
        return False
    return stat.S_ISREG(status.st_mode) and not status.st_size and sys.stdout is sys.__stdout__


def _step_columns(found: quoting.Quotes) -> dict[str, str]:
    from ratehouse.books.macros import macro
    from ratehouse.warehouse.formats import is_selected

    return macro("premium_steps")(is_selected(found.connection))


def _steps(quote: Row, steps: dict[str, str]) -> list[Row]:
    if quote["total_premium"] is None:
        return []
    totals = [quote[column] for column in steps.values()]
    return [
        {"step": name, "amount": total - before, "running_total": total}
        for name, total, before in zip(steps, totals, [0, *totals], strict=False)
    ]


def _in_full(quote: Row, names: dict[str, str]) -> str:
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
        for step in _steps(quote, names)
    ]
    if not steps:
        return "\n".join([*lines, "There is no premium: the book has no claim costs for this coverage."])
    return "\n".join(
        [*lines, table(["step", "adds", "premium"], steps), f"Total premium: {amount(quote['total_premium'], 2)}"]
    )
