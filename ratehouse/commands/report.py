"""`ratehouse report`."""

from argparse import Namespace

from ratehouse import warehouse
from ratehouse.errors import BadInput
from ratehouse.report.page import page
from ratehouse.scratch import replacing


def run(arguments: Namespace) -> None:
    if arguments.output.suffix.lower() not in (".html", ".htm"):
        raise BadInput(f"{arguments.output}: name a .html file.")
    with warehouse.open_warehouse(arguments.warehouse) as connection, replacing(arguments.output) as path:
        path.write_text(page(connection, arguments.warehouse.name), encoding="utf-8")
    print(f"Wrote {arguments.output}. It opens in a browser, offline.")
