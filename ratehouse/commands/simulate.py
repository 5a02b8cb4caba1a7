"""`ratehouse simulate`: a simulated book, of any size."""

import json
import shlex
import shutil
from argparse import Namespace
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

from ratehouse import project
from ratehouse.errors import BadInput
from ratehouse.scratch import move_into_place, scratch_beside
from ratehouse_udfs.simulation import simulate, truth
from ratehouse_udfs.simulation.policies import Columns
from ratehouse_udfs.simulation.private_motor import FACTORS, PrivateBook

INPUTS = ("policies", "claims", "movements")
TRUTH_FILE = "true_parameters.json"


def run(arguments: Namespace) -> None:
    folder: Path = arguments.output
    if arguments.contracts < 1 or arguments.seed < 0:
        raise BadInput("--contracts must be 1 or more, and --seed 0 or more.")
    if arguments.book == "fleet" and (arguments.places, arguments.factors, arguments.no_pair) != (None, None, False):
        raise BadInput("--places, --factors and --no-pair shape a private motor book. Add --book private.")
    if not (folder / TRUTH_FILE).exists():
        if any((folder / name).exists() for name in [*(f"{each}.parquet" for each in INPUTS), "assumptions"]):
            raise BadInput(f"{folder}: already holds a book that was not simulated. Name another folder.")
    elif json.loads((folder / TRUTH_FILE).read_text()).get("book", "fleet") != arguments.book:
        raise BadInput(f"{folder}: holds another kind of simulated book, with its assumptions. Name another folder.")

    counts, flags = (_fleet if arguments.book == "fleet" else _private)(arguments, folder)
    paths = {name: folder / f"{name}.parquet" for name in counts} | {"assumptions": folder / "assumptions"}
    inputs = " ".join(f"--{name} {shlex.quote(str(path))}" for name, path in paths.items())
    print(
        f"Simulated {counts['policies']:,} situations and {counts['claims']:,} claims, in {folder}. "
        f"The truth is in {TRUTH_FILE}.\nNext: ratehouse build {inputs} {flags} -o simulated.duckdb"
    )


def _fleet(arguments: Namespace, folder: Path) -> tuple[Counter[str], str]:
    parameters = truth.true_parameters()
    totals: Columns = {}

    def parts() -> Iterator[dict[str, Columns]]:
        for part in simulate(arguments.contracts, arguments.seed):
            totals.update({name: totals.get(name, 0) + values for name, values in part.true_totals.items()})
            yield {name: getattr(part, name) for name in INPUTS}
        years = range(truth.FIRST_YEAR, truth.LAST_YEAR + 1)
        for name, values in totals.items():
            by_year = [dict(zip(years, row.round(2).tolist(), strict=True)) for row in values]
            parameters[name] = dict(zip(truth.COVERAGES, by_year, strict=True))

    counts = _write(arguments, parts(), parameters)
    for seed in (project.DIRECTORY / "seeds" / "demo").glob("*.csv"):
        if not (copy := folder / "assumptions" / seed.name.removeprefix("demo_")).exists():
            shutil.copyfile(seed, copy)
    return counts, "--factors zone,activity --set severity_factors=vehicle_class"


def _private(arguments: Namespace, folder: Path) -> tuple[Counter[str], str]:
    places = PrivateBook.place_count if arguments.places is None else arguments.places
    factors = len(FACTORS) if arguments.factors is None else arguments.factors
    if places < 1 or factors < len(FACTORS):
        raise BadInput(f"--places must be 1 or more, and --factors {len(FACTORS)} or more.")
    book = PrivateBook(arguments.contracts, arguments.seed, places, factors, not arguments.no_pair)
    counts = _write(arguments, book.parts(), book.true_parameters())
    located = {"factor": ["postcode"] * places} | {key: book.places[key] for key in ("level", "latitude", "longitude")}
    pyarrow.csv.write_csv(pa.table(located), folder / "assumptions" / "places.csv")
    return counts, f"--factors {','.join(book.factors)}"


def _write(arguments: Namespace, parts: Iterable[dict[str, Columns]], parameters: dict[str, Any]) -> Counter[str]:
    """`parameters` are read once the parts have run out."""
    folder: Path = arguments.output
    counts: Counter[str] = Counter()
    with scratch_beside(folder / TRUTH_FILE) as scratch:
        with ExitStack() as stack:
            writers = {}
            for name, columns in (each for part in parts for each in part.items()):
                table = pa.table(
                    {
                        key: each if isinstance(each, pa.Array) else pa.array(each, from_pandas=True)
                        for key, each in columns.items()
                    }
                )
                if name not in writers:
                    writers[name] = stack.enter_context(pq.ParquetWriter(scratch / f"{name}.parquet", table.schema))
                writers[name].write_table(table, row_group_size=122_880)
                counts[name] += len(table)
        given = {"book": arguments.book, "contracts": arguments.contracts, "seed": arguments.seed}
        (folder / TRUTH_FILE).write_text(json.dumps(given | parameters, indent=2) + "\n")
        for name in counts:
            move_into_place(scratch / f"{name}.parquet", folder / f"{name}.parquet")
    (folder / "assumptions").mkdir(exist_ok=True)
    return counts
