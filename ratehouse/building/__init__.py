"""From a book to a warehouse, through dbt."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ratehouse import warehouse
from ratehouse.books.book import Book
from ratehouse.errors import BadInput, BuildFailure, is_machine_fault


@dataclass(frozen=True)
class Built:
    done: str
    """What was done, in words."""
    read: Callable[[str], list[warehouse.Row]]
    """Runs a query on the result, on either engine."""


def build_book(book: Book, engine: str, schema: str, force: bool, shows_progress: bool) -> Built:
    """On Spark, the book's output is an optional copy."""
    try:
        if engine == "spark":
            from ratehouse.building import spark_build

            return Built(*spark_build.build(book, schema, force, shows_progress))
        if engine != "duckdb" or book.output is None:
            raise BadInput(f'--engine: "{engine}" is neither duckdb nor spark.')
        from ratehouse.building import duckdb_build

        return Built(duckdb_build.build(book, book.output, force, shows_progress), partial(_read, book.output))
    except Exception as error:
        if not is_machine_fault(error):
            raise
        raise BuildFailure(str(error)) from error


def _read(path: Path, query: str) -> list[warehouse.Row]:
    with warehouse.open_warehouse(path) as connection:
        return warehouse.rows(connection, query)
