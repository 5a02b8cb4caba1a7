"""The two assumptions that the editor saves, as plain files in a folder."""

import csv
import hashlib
import tempfile
from pathlib import Path

from ratehouse.books import project
from ratehouse.errors import BadInput
from ratehouse.intake.assumptions import assumption_sources, read_assumption
from ratehouse.intake.staging import staging_connection
from ratehouse.system.scratch import replacing
from ratehouse.warehouse import Row
from ratehouse.web.editor.stored_book import DECISIONS


def fingerprints(folder: Path) -> dict[str, str | None]:
    """None for a file that is not there."""
    paths = {name: folder / f"{name}.csv" for name in DECISIONS}
    return {
        name: hashlib.sha256(each.read_bytes()).hexdigest() if each.exists() else None for name, each in paths.items()
    }


def read_decisions(folder: Path) -> dict[str, list[Row]]:
    """Of the files that are there. A row keeps any columns of the user's own."""
    found, sources = {}, assumption_sources(folder) if folder.exists() else {}
    for name in (each for each in DECISIONS if each in sources):
        if Path(str(sources[name])).name != f"{name}.csv":
            raise BadInput(
                f"{sources[name]}: the editor saves {name}.csv. Save this file under that name, in its place."
            )
        with tempfile.TemporaryDirectory(prefix="ratehouse-") as staging, staging_connection(Path(staging)) as reading:
            label, rows = read_assumption(reading, name, sources[name], {}, Path(staging), keeps_others=True)
        for row in (each for each in rows if each["intake_error"]):
            raise BadInput(f"{label}, row {row['row_number']}, {row['intake_error']}.")
        found[name] = [
            {column: as_text(cell) for column, cell in row.items() if column not in ("row_number", "intake_error")}
            for row in rows
        ]
    return found


def as_text(cell: object) -> str | None:
    text = "" if cell is None else repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)
    return text.strip() or None


def write_decisions(folder: Path, name: str, rows: list[Row]) -> None:
    columns = dict.fromkeys([*project.schema()["assumptions"][name]["columns"], *(key for row in rows for key in row)])
    folder.mkdir(parents=True, exist_ok=True)
    with replacing(folder / f"{name}.csv") as unfinished, unfinished.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(columns), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
