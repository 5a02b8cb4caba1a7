"""`ratehouse build` and `ratehouse demo`."""

import shlex
from argparse import Namespace

from ratehouse.books import settings
from ratehouse.books.book import Book, checked_book
from ratehouse.building import build_book
from ratehouse.commands.saved_book import from_arguments
from ratehouse.errors import BadInput


def run(arguments: Namespace) -> None:
    if arguments.command == "demo":
        output = arguments.output or (None if arguments.engine == "spark" else "demo.duckdb")
        book = checked_book(
            {}, {}, arguments.assumptions, settings.pairs(arguments.set, "--set"), output, arguments.only
        )
    else:
        book = from_arguments(arguments)
    build_and_tell(book, arguments)


def build_and_tell(book: Book, arguments: Namespace) -> None:
    if book.output is None and arguments.engine == "duckdb":
        raise BadInput("Name the warehouse to write, as in -o book.duckdb.")

    summary, done = build_book(book, arguments.engine, arguments.schema, arguments.force, shows_progress=True)
    if arguments.engine == "spark":
        print(f"{summary}\n\n{done}\nNext, in that schema: {summary.next_query}")
        return
    path = shlex.quote(str(book.output))
    print(f'{summary}\n\nWrote {path}. {done}\nNext: ratehouse sql {path} "{summary.next_query}"')
    print(f"      ratehouse report {path} -o report.html")
