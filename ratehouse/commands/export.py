"""`ratehouse export`."""

from argparse import Namespace

from ratehouse.interface import Warehouse


def run(arguments: Namespace) -> None:
    names = ("tables", "format", "schema", "force", "committee", "dialect")
    options = {name: getattr(arguments, name) for name in names}
    print(Warehouse(arguments.warehouse).export(arguments.output, **options))
