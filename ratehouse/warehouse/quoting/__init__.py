"""Prices from a warehouse's stored quotes."""

import json
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ratehouse import warehouse
from ratehouse.books.book import Source
from ratehouse.books.settings import Settings
from ratehouse.databases.servers import masked
from ratehouse.databases.sql_text import literal
from ratehouse.errors import BadInput
from ratehouse.warehouse import Row
from ratehouse.warehouse.quoting import requests
from ratehouse.warehouse.quoting.prices import Pricer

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
SELECTED = ["selected_premium", "bill_premium"]
FLAGS = ["unknown_levels", "unusual_numbers"]
# In the order of the prospects.
WITH_ROWS = """
    from quotes inner join (select contract_id, min(line) - 1 as first_row from lines group by all) using (contract_id)
    order by first_row, coverage
"""
# For a warehouse from before edits.
UNSELECTED = """
    create or replace temp table quotes as
    select
        *, pure_premium as selected_premium,
        if(bool_and(total_premium is not null) over bill, sum(total_premium) over bill, null) as bill_premium
    from quotes window bill as (partition by contract_id) order by contract_id, coverage
"""
MEMORY, ROWS_AT_A_TIME = "600MB", 20_000


@dataclass(frozen=True)
class Quotes:
    """The connection has them in the table `quotes`, by contract and coverage, and any prospects in `lines`."""

    connection: warehouse.Connection
    folder: Path
    notes: list[str]
    """On how the prospects were read."""

    def count(self, column: str = "*") -> int:
        return warehouse.column(self.connection, f"select count({column}) from quotes")[0]

    def batches(self, table: str = "quotes") -> Iterator[list[Row]]:
        result = self.connection.execute(f"from {table}")
        names = [column[0] for column in result.description]
        while batch := result.fetchmany(ROWS_AT_A_TIME):
            yield [dict(zip(names, row, strict=True)) for row in batch]

    @property
    def warning(self) -> str | None:
        if not (flagged := self.count("unusual_numbers")):
            return None
        examples = warehouse.column(
            self.connection,
            "select distinct contract_id || ', ' || unusual_numbers as example from quotes "
            "where unusual_numbers is not null order by example limit 3",
        )
        return (
            f"in {flagged:,} of {self.count():,} quotes a number is far outside the range that was "
            f"fitted, and is priced at the nearest step. Check contract {'; contract '.join(examples)}."
        )


@contextmanager
def quotes(
    path: Path,
    prospects: Source,
    contract: str | None,
    coverage: str | Iterable[str] | None,
    unknown_levels: str,
    settings: Settings,
    levels: Sequence[str] = (),
    vehicles: float = 1,
    history: Sequence[str] = (),
    with_steps: bool = True,
    explains: bool = False,
) -> Iterator[Quotes]:
    """Of prospects, of a contract of the book, or else of one fleet. What memory cannot hold goes to disk."""
    if (prospects is not None) + bool(contract) + bool(levels or history or vehicles != 1) > 1:
        raise BadInput("Quote one of: a fleet's levels and history, --contract, or --file.")
    with tempfile.TemporaryDirectory(prefix="ratehouse-") as folder, warehouse.open_warehouse(path) as connection:
        warehouse.require_macro(connection, "quote", path)
        if explains and not warehouse.has_macro(connection, "explain_quote"):
            raise BadInput(f"{path}: was built by an earlier release, which explains no quote. Build it again.")
        coverages, request = requests.named_coverages(connection, coverage), None
        memory = settings.get("memory_limit", MEMORY)
        connection.execute(
            f"set memory_limit = {literal(memory)}; set temp_directory = {literal(Path(folder, 'held'))}"
        )
        pricer, notes = Pricer(connection, unknown_levels, None if with_steps else SUMMARY + FLAGS + SELECTED), []
        if prospects is not None:
            # Reading files brings in libraries that a single quote does without.
            from ratehouse.warehouse.quoting.prospects import load_lines

            read = load_lines(connection, prospects, settings, coverages, Path(folder), memory)
            notes = [f"{read.label}: {'; '.join(read.reading.notes)}."] * bool(read.reading.notes)
            pricer.price_lines(read.label, read.place)
        else:
            lines = (
                requests.from_contract(connection, contract, coverages)
                if contract
                else requests.from_flags(connection, list(levels), vehicles, list(history), coverages)
            )
            pricer.price_request(request := json.dumps(lines, default=float))
        found = Quotes(connection, Path(folder), notes)
        if not (pricer.has_quotes and found.count()):
            raise BadInput(f"{masked(prospects) if isinstance(prospects, str) else path}: has nothing to price.")
        # An older warehouse flags less.
        for flag in FLAGS:
            connection.execute(f"alter table quotes add column if not exists {flag} text")
        if "bill_premium" not in warehouse.column(connection, "describe quotes"):
            connection.execute(UNSELECTED)
        if explains:
            pricer.explain(request)
        yield found
