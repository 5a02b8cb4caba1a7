"""From a book to a warehouse, through dbt."""

from functools import partial

from ratehouse import warehouse
from ratehouse.books.book import Book
from ratehouse.errors import BadInput, BuildFailure, is_machine_fault
from ratehouse.presentations.summary import Summary, summary


def build_book(book: Book, engine: str, schema: str, force: bool, shows_progress: bool) -> tuple[Summary, str]:
    """Returns the summary, and what was done. On Spark, the book's output is an optional copy."""
    try:
        return _built(book, engine, schema, force, shows_progress)
    except Exception as error:
        if not is_machine_fault(error):
            raise
        raise BuildFailure(str(error)) from error


def _built(book: Book, engine: str, schema: str, force: bool, shows_progress: bool) -> tuple[Summary, str]:
    if engine == "spark":
        from ratehouse.building import spark_build

        return spark_build.build(book, schema, force, shows_progress)
    if engine != "duckdb" or book.output is None:
        raise BadInput(f'--engine: "{engine}" is neither duckdb nor spark.')
    from ratehouse.building import duckdb_build

    done = duckdb_build.build(book, book.output, force, shows_progress)
    with warehouse.open_warehouse(book.output) as connection:
        return summary(partial(warehouse.rows, connection)), done
