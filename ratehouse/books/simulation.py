"""A simulated book of any size, as files or as frames."""

import json
import shutil
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

from ratehouse.books import project
from ratehouse.errors import BadInput, suggestion
from ratehouse.system.scratch import move_into_place, scratch_beside
from ratehouse_udfs.simulation import ordinary, simulate, truth
from ratehouse_udfs.simulation.policies import Columns
from ratehouse_udfs.simulation.private_motor import FACTORS, PrivateBook

if TYPE_CHECKING:
    from pandas import DataFrame

INPUTS = ("policies", "claims", "movements")
TRUTH_FILE = "true_parameters.json"


@dataclass(frozen=True)
class Request:
    folder: Path
    book: str
    contracts: int
    seed: int
    places: int | None = None
    factors: int | None = None
    no_pair: bool = False
    circumstances: str | Iterable[str] | None = None


@dataclass(frozen=True)
class SimulatedBook:
    policies: "DataFrame"
    claims: "DataFrame"
    movements: "DataFrame | None"
    factors: list[str]
    assumptions: dict[str, "DataFrame"]
    settings: dict[str, str]
    truth: dict[str, object]


def write_book(wanted: Request) -> tuple[Counter[str], list[str], dict[str, str]]:
    """Returns the rows of each input, and the factors and settings to build it with."""
    folder = wanted.folder
    if wanted.book not in BOOKS:
        raise BadInput(f'--book: "{wanted.book}" is not fleet, private or ordinary.')
    if wanted.circumstances and wanted.book != "ordinary":
        raise BadInput("--circumstances are those of an ordinary book. Add --book ordinary.")
    if wanted.contracts < 1 or wanted.seed < 0:
        raise BadInput("--contracts must be 1 or more, and --seed 0 or more.")
    if wanted.book != "private" and (wanted.places, wanted.factors, wanted.no_pair) != (None, None, False):
        raise BadInput("--places, --factors and --no-pair shape a private motor book. Add --book private.")
    if not (folder / TRUTH_FILE).exists():
        if any((folder / name).exists() for name in [*(f"{each}.parquet" for each in INPUTS), "assumptions"]):
            raise BadInput(f"{folder}: already holds a book that was not simulated. Name another folder.")
    elif json.loads((folder / TRUTH_FILE).read_text()).get("book", "fleet") != wanted.book:
        raise BadInput(f"{folder}: holds another kind of simulated book, with its assumptions. Name another folder.")

    return BOOKS[wanted.book](wanted)


def as_frames(book: str, contracts: int, seed: int, circumstances: str | Iterable[str] | None = None) -> SimulatedBook:
    import pandas

    with tempfile.TemporaryDirectory(prefix="ratehouse-") as name:
        folder = Path(name)
        counts, factors, settings = write_book(Request(folder, book, contracts, seed, circumstances=circumstances))
        frames = {each: pq.read_table(folder / f"{each}.parquet").to_pandas(date_as_object=False) for each in counts}
        assumptions = {path.stem: pandas.read_csv(path) for path in sorted((folder / "assumptions").glob("*.csv"))}
        true = json.loads((folder / TRUTH_FILE).read_text())
    return SimulatedBook(
        frames["policies"], frames["claims"], frames.get("movements"), factors, assumptions, settings, true
    )


def _fleet(wanted: Request) -> tuple[Counter[str], list[str], dict[str, str]]:
    parameters = truth.true_parameters()
    totals: Columns = {}

    def parts() -> Iterator[dict[str, Columns]]:
        for part in simulate(wanted.contracts, wanted.seed):
            totals.update({name: totals.get(name, 0) + values for name, values in part.true_totals.items()})
            yield {name: getattr(part, name) for name in INPUTS}
        years = range(truth.FIRST_YEAR, truth.LAST_YEAR + 1)
        for name, values in totals.items():
            by_year = [dict(zip(years, row.round(2).tolist(), strict=True)) for row in values]
            parameters[name] = dict(zip(truth.COVERAGES, by_year, strict=True))

    counts = _write(wanted, parts(), parameters)
    for seed in (project.DIRECTORY / "seeds" / "demo").glob("*.csv"):
        if not (copy := wanted.folder / "assumptions" / seed.name.removeprefix("demo_")).exists():
            shutil.copyfile(seed, copy)
    return counts, ["zone", "activity"], {"severity_factors": "vehicle_class"}


def _private(wanted: Request) -> tuple[Counter[str], list[str], dict[str, str]]:
    places = PrivateBook.place_count if wanted.places is None else wanted.places
    factors = len(FACTORS) if wanted.factors is None else wanted.factors
    if places < 1 or factors < len(FACTORS):
        raise BadInput(f"--places must be 1 or more, and --factors {len(FACTORS)} or more.")
    book = PrivateBook(wanted.contracts, wanted.seed, places, factors, not wanted.no_pair)
    counts = _write(wanted, book.parts(), book.true_parameters())
    located = {"factor": ["postcode"] * places} | {key: book.places[key] for key in ("level", "latitude", "longitude")}
    pyarrow.csv.write_csv(pa.table(located), wanted.folder / "assumptions" / "places.csv")
    return counts, list(book.factors), {}


def _ordinary(wanted: Request) -> tuple[Counter[str], list[str], dict[str, str]]:
    given = wanted.circumstances or []
    names = {name.strip() for name in (given.split(",") if isinstance(given, str) else given)}
    for name in sorted(names - set(ordinary.CIRCUMSTANCES)):
        raise BadInput(
            f'--circumstances: "{name}" is not one.{suggestion(name, ordinary.CIRCUMSTANCES)} '
            f"They are {', '.join(ordinary.CIRCUMSTANCES)}."
        )
    book = ordinary.OrdinaryBook(wanted.contracts, wanted.seed, frozenset(names))
    tables, parameters = book.tables()
    counts = _write(wanted, [tables], parameters)
    threshold = wanted.folder / "assumptions" / "large_loss_thresholds.csv"
    if not threshold.exists():
        threshold.write_text(f"coverage,threshold\nall,{ordinary.THRESHOLD:g}\n")
    return counts, ["zone", "age"], {"valuation_date": str(book.valuation_date)}


BOOKS = {"fleet": _fleet, "private": _private, "ordinary": _ordinary}


def _write(wanted: Request, parts: Iterable[dict[str, Columns]], parameters: dict[str, object]) -> Counter[str]:
    """`parameters` are read once the parts have run out."""
    folder = wanted.folder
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
        given = {"book": wanted.book, "contracts": wanted.contracts, "seed": wanted.seed}
        (folder / TRUTH_FILE).write_text(json.dumps(given | parameters, indent=2) + "\n")
        for name in counts:
            move_into_place(scratch / f"{name}.parquet", folder / f"{name}.parquet")
    (folder / "assumptions").mkdir(exist_ok=True)
    return counts
