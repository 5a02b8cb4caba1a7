"""`ratehouse monitor`."""

from argparse import Namespace

from ratehouse.books import settings
from ratehouse.books.book import checked_book
from ratehouse.building.stored_tariffs import held_against
from ratehouse.commands.build import build_and_tell


def run(arguments: Namespace) -> None:
    later = checked_book(
        {name: getattr(arguments, name) for name in ("policies", "claims", "movements")},
        settings.pairs(arguments.rename, "--rename"),
        arguments.assumptions,
        settings.pairs(arguments.set, "--set"),
        arguments.output,
    )
    build_and_tell(held_against(later, arguments.warehouse, arguments.against, arguments.force), arguments)
