"""`ratehouse build` and `ratehouse demo`."""

from argparse import Namespace

from ratehouse.books import settings
from ratehouse.books.book import Book, checked_book
from ratehouse.building import build_book
from ratehouse.commands.saved_book import from_arguments
from ratehouse.errors import BadInput
from ratehouse.presentations.summary import summary
from ratehouse.system.shell import as_argument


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

    built = build_book(book, arguments.engine, arguments.schema, arguments.force, shows_progress=True)
    found = summary(built.read)
    if arguments.engine == "spark":
        print(f"{found}\n\n{built.done}\nNext, in that schema: {found.next_query}")
        return
    path = as_argument(book.output)
    print(f'{found}\n\nWrote {path}. {built.done}\nNext: ratehouse sql {path} "{found.next_query}"')
    print(f"      ratehouse report {path} -o report.html")
