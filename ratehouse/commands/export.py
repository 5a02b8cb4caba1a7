"""`ratehouse export`."""

from argparse import Namespace

from ratehouse.interface import Warehouse


def run(arguments: Namespace) -> None:
    options = {name: getattr(arguments, name) for name in ("tables", "format", "schema", "force", "committee")}
    print(Warehouse(arguments.warehouse).export(arguments.output, **options))
