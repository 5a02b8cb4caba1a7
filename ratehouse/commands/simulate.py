"""`ratehouse simulate`."""

from argparse import Namespace

from ratehouse.books.simulation import TRUTH_FILE, Request, write_book
from ratehouse.system.shell import as_argument


def run(arguments: Namespace) -> None:
    folder = arguments.output
    shape = {name: getattr(arguments, name) for name in ("book", "contracts", "seed", "places", "factors", "no_pair")}
    counts, factors, settings = write_book(Request(folder, circumstances=arguments.circumstances, **shape))
    paths = {name: folder / f"{name}.parquet" for name in counts} | {"assumptions": folder / "assumptions"}
    flags = [f"--{name} {as_argument(path)}" for name, path in paths.items()] + [f"--factors {','.join(factors)}"]
    flags += [f"--set {name}={value}" for name, value in settings.items()]
    print(
        f"Simulated {counts['policies']:,} situations and {counts['claims']:,} claims, in {folder}. "
        f"The truth is in {TRUTH_FILE}.\nNext: ratehouse build {' '.join(flags)} -o simulated.duckdb"
    )
