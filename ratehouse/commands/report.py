"""`ratehouse report`."""

from argparse import Namespace

from ratehouse.interface import Warehouse


def run(arguments: Namespace) -> None:
    print(f"Wrote {Warehouse(arguments.warehouse).report(arguments.output)}. It opens in a browser, offline.")
