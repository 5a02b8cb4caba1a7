"""Prices from a warehouse's `quote` macro."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ratehouse import warehouse
from ratehouse.books.book import Source
from ratehouse.books.settings import Settings
from ratehouse.databases.servers import masked
from ratehouse.errors import BadInput
from ratehouse.warehouse import Row
from ratehouse.warehouse.quoting import requests
from ratehouse.warehouse.quoting.prices import priced

# What a quote shows first. The macro's other columns are its steps.
SUMMARY = [
    "contract_id",
    "coverage",
    "vehicles",
    "prior_frequency",
    "coefficient",
    "frequency",
    "pure_premium",
    "commercial_premium",
    "total_premium",
]


@dataclass(frozen=True)
class Quotes:
    rows: list[Row]
    first_rows: dict[str, int] = field(default_factory=dict)
    """Where each contract starts among the prospects."""
    notes: list[str] = field(default_factory=list)
    """On how they were read."""

    @property
    def warning(self) -> str | None:
        """An older warehouse flags no number."""
        flagged = [each for each in self.rows if each.get("unusual_numbers")]
        examples = list(dict.fromkeys(f"{each['contract_id']}, {each['unusual_numbers']}" for each in flagged))
        if not flagged:
            return None
        return (
            f"Warning: in {len(flagged):,} of {len(self.rows):,} quotes a number is far outside the range that was "
            f"fitted, and is priced at the nearest step. Check contract {'; contract '.join(examples[:3])}."
        )


def quotes(
    path: Path,
    prospects: Source,
    contract: str | None,
    coverage: str | None,
    unknown_levels: str,
    settings: Settings,
    levels: Sequence[str] = (),
    vehicles: float = 1,
    history: Sequence[str] = (),
) -> Quotes:
    """Of prospects, of a contract of the book, or else of one fleet."""
    if (prospects is not None) + bool(contract) + bool(levels or history or vehicles != 1) > 1:
        raise BadInput("Quote one of: a fleet's levels and history, --contract, or --file.")
    with warehouse.open_warehouse(path) as connection:
        warehouse.require_macro(connection, "quote", path)
        if prospects is not None:
            # Reading files brings in libraries that a single quote does without.
            from ratehouse.warehouse.quoting.prospects import from_source

            read = from_source(connection, prospects, settings, coverage)
            found = Quotes(priced(connection, read.request, unknown_levels, read.locate), read.first_rows, read.notes)
        else:
            lines = (
                requests.from_contract(connection, contract, coverage)
                if contract
                else requests.from_flags(connection, list(levels), vehicles, list(history), coverage)
            )
            found = Quotes(priced(connection, json.dumps(lines, default=float), unknown_levels))
    if not found.rows:
        raise BadInput(f"{masked(prospects) if isinstance(prospects, str) else path}: has nothing to price.")
    return found
