"""A table or a query of a database, as `URL#table` or `URL#select ...`."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from ratehouse import databases
from ratehouse.errors import BadInput
from ratehouse.intake.grids import BATCH_ROWS, Grid


def query_grid(source: str, input_name: str) -> Grid:
    """Without `#`, the table named after the input."""
    found = re.fullmatch(r"([^/]*//(?:[^/\s]*@)?[^#]*)(?:#(.*))?", source, re.DOTALL)
    if not found:
        raise BadInput(f"{databases.masked(source)}: is not a database URL.")
    url, wanted = found[1], (found[2] or input_name).strip()
    is_query = bool(re.match(r"(?i)\(|(select|with)\s", wanted))
    label = f"{databases.masked(url)}#{'query' if is_query else wanted}"
    return Grid(databases.masked(label), _rows(url, wanted, is_query), point_is_decimal=True)


def _rows(url: str, wanted: str, is_query: bool) -> Iterator[Sequence[Any]]:
    with databases.connect(url, must_exist=True) as connection:
        quote = connection.dialect.identifier_preparer.quote
        query = wanted if is_query else "select * from " + ".".join(map(quote, wanted.split(".")))
        result = connection.execution_options(stream_results=True, no_parameters=True).exec_driver_sql(query)
        yield list(result.keys())
        for batch in result.partitions(BATCH_ROWS):
            yield from batch
