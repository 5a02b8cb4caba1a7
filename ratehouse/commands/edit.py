"""`ratehouse edit`."""

from argparse import Namespace

from ratehouse.interface import Warehouse


def run(arguments: Namespace) -> None:
    book = Warehouse(arguments.warehouse)
    running = book.edit(arguments.assumptions, port=arguments.port, open_browser=not arguments.no_browser)
    print(f"The editor is at {running.url}\nCtrl+C stops it, and keeps what is not yet saved.", flush=True)
    running.wait()
