"""The demo book's three inputs."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from ratehouse_udfs.functions.table_function import Block, Rows, table_function
from ratehouse_udfs.options import Options
from ratehouse_udfs.simulation import BookPart, simulate


@lru_cache(maxsize=1)
def _book(contracts: int, seed: int) -> list[BookPart]:
    return list(simulate(contracts, seed))


def _numbered(book: Rows, name: str) -> Iterator[Block]:
    written = 0
    for part in _book(int(book["contracts"][0]), int(book["seed"][0])):
        columns = getattr(part, name)
        size = len(columns["coverage"])
        yield {**columns, "row_number": written + 1 + np.arange(size)}
        written += size


@table_function(
    bigint="row_number vehicle_count",
    string="contract_id vehicle_id vehicle_type coverage segment zone activity vehicle_class colour",
    date="start_date end_date",
    double="premium",
)
def simulate_policies(book: Rows, options: Options) -> Iterator[Block]:
    return _numbered(book, "policies")


@table_function(
    bigint="row_number",
    string="claim_id contract_id vehicle_id coverage status nature",
    date="occurrence_date report_date settlement_date",
    double="amount recovery liability",
)
def simulate_claims(book: Rows, options: Options) -> Iterator[Block]:
    return _numbered(book, "claims")


@table_function(bigint="row_number", string="claim_id coverage", date="movement_date", double="paid reserve_change")
def simulate_movements(book: Rows, options: Options) -> Iterator[Block]:
    return _numbered(book, "movements")
