"""The tariff that a build starts from, as the assumption `prior_rates` or the setting `start_from`."""

import os
from dataclasses import replace
from pathlib import Path

import pyarrow as pa

from ratehouse import warehouse
from ratehouse.books import project, settings
from ratehouse.books.book import Book
from ratehouse.books.settings import Settings
from ratehouse.errors import BadInput
from ratehouse.intake.assumptions import assumption_sources
from ratehouse.warehouse import formats

# A held tariff of whole premiums gets back the shares that its selected rates are stated without.
SOLD = """
    select
        selected_rates.* replace (
            relativity * if(
                adds_loadings = 0 and factor is null, (1 + safety) / (1 - variable_cost - commission - profit), 1
            ) as relativity
        ),
        if(adds_loadings = 0, 'premium', 'selected') as target
    from selected_rates inner join tariff_terms using (coverage)
"""


def started_from(book: Book, tariff: str | os.PathLike[str] | None) -> Book:
    """A book that names no factors takes those of the warehouse."""
    if tariff is None:
        return book
    if isinstance(tariff, str) and tariff in project.schema()["settings"]["start_from"]["choices"]:
        return replace(book, settings=settings.checked({**book.settings, "start_from": tariff}))
    sources = assumption_sources(book.assumptions) if book.assumptions else {}
    rates, factors = _read(Path(tariff).expanduser())
    inherited = {} if "factors" in book.settings else factors
    return replace(
        book, assumptions=sources | {"prior_rates": rates}, settings=settings.checked(inherited | book.settings)
    )


def _read(path: Path) -> tuple[pa.Table, Settings]:
    with warehouse.open_warehouse(path) as connection:
        formats.present_as_current(connection)
        if warehouse.is_monitoring(connection) or not warehouse.column(connection, "select 1 from rate_tables limit 1"):
            raise BadInput(f"{path}: has no tariff to start from. Build one from policies and claims.")
        query = "from rate_tables" + f" union all by name {SOLD}" * warehouse.has_table(connection, "selected_rates")
        wanted = "|".join(project.schema()["assumptions"]["prior_rates"]["columns"])
        rates = connection.execute(f"select columns('^({wanted})$') from ({query}) order by all").to_arrow_table()
        names = ("factors", "severity_factors", "unbanded_factors")
        return rates, settings.checked({name: warehouse.list_setting(connection, name) or None for name in names})
