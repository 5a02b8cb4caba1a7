"""`ratehouse simulate`: a simulated book, of any size."""

import json
import shlex
import shutil
from argparse import Namespace
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from ratehouse import project
from ratehouse.errors import BadInput
from ratehouse.scratch import move_into_place, scratch_beside
from ratehouse_udfs.simulation import simulate, truth

INPUTS = ("policies", "claims", "movements")
TRUTH_FILE = "true_parameters.json"


def run(arguments: Namespace) -> None:
    folder: Path = arguments.output
    if arguments.contracts < 1 or arguments.seed < 0:
        raise BadInput("--contracts must be 1 or more, and --seed 0 or more.")
    if not (folder / TRUTH_FILE).exists() and any(
        (folder / name).exists() for name in [*(f"{each}.parquet" for each in INPUTS), "assumptions"]
    ):
        raise BadInput(f"{folder}: already holds a book that was not simulated. Name another folder.")
    with scratch_beside(folder / TRUTH_FILE) as scratch:
        counts, totals = _write(arguments.contracts, arguments.seed, scratch)
        parameters = {"contracts": arguments.contracts, "seed": arguments.seed} | truth.true_parameters() | totals
        (folder / TRUTH_FILE).write_text(json.dumps(parameters, indent=2) + "\n")
        for name in INPUTS:
            move_into_place(scratch / f"{name}.parquet", folder / f"{name}.parquet")
    (folder / "assumptions").mkdir(exist_ok=True)
    for seed in (project.DIRECTORY / "seeds" / "demo").glob("*.csv"):
        if not (copy := folder / "assumptions" / seed.name.removeprefix("demo_")).exists():
            shutil.copyfile(seed, copy)
    flags = " ".join(f"--{name} {shlex.quote(str(folder / f'{name}.parquet'))}" for name in INPUTS)
    print(
        f"Simulated {counts['policies']:,} situations and {counts['claims']:,} claims, in {folder}. "
        f"The truth is in {TRUTH_FILE}."
    )
    print(
        f"Next: ratehouse build {flags} --assumptions {shlex.quote(str(folder / 'assumptions'))} "
        "--factors zone,activity --set severity_factors=vehicle_class -o simulated.duckdb"
    )


def _write(contracts: int, seed: int, folder: Path) -> tuple[dict[str, int], dict[str, object]]:
    counts = dict.fromkeys(INPUTS, 0)
    totals: dict[str, Any] = {}
    with ExitStack() as stack:
        writers = {}
        for part in simulate(contracts, seed):
            for name in INPUTS:
                columns = getattr(part, name).items()
                table = pa.table(
                    {
                        column: values if isinstance(values, pa.Array) else pa.array(values, from_pandas=True)
                        for column, values in columns
                    }
                )
                if name not in writers:
                    writers[name] = stack.enter_context(pq.ParquetWriter(folder / f"{name}.parquet", table.schema))
                writers[name].write_table(table, row_group_size=122_880)
                counts[name] += len(table)
            totals = {name: totals.get(name, 0) + values for name, values in part.true_totals.items()}
    years = range(truth.FIRST_YEAR, truth.LAST_YEAR + 1)
    return counts, {
        name: {
            coverage: dict(zip(years, row.round(2).tolist(), strict=True))
            for coverage, row in zip(truth.COVERAGES, values, strict=True)
        }
        for name, values in totals.items()
    }
