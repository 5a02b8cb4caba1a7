"""What dbt is told of a staged book: its vars, its seeds, and the facts that `build_info` records."""

import csv
import hashlib
import json
import re
from pathlib import Path

import ratehouse_udfs
from ratehouse.books import project
from ratehouse.books.book import Book
from ratehouse.books.project import Vars
from ratehouse.databases.sql_text import identifier, literal
from ratehouse.errors import grouped
from ratehouse.intake.assumptions import ORIGIN_COLUMNS
from ratehouse.intake.staging import StagedBook
from ratehouse_udfs.notes import noted

Seed = tuple[str, str, list[str], list[list[str | None]]]


def kernel_hash() -> str:
    sources = sorted(Path(ratehouse_udfs.__file__).parent.rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()


def model_variables(book: Book, staged: StagedBook) -> Vars:
    """dbt renders a var that is a string as Jinja. Users' text is only ever inside lists, which it leaves alone."""
    specs = project.schema()["settings"]
    return (
        {name: value for name, value in book.settings.items() if not specs[name].get("reading")}
        | {name: {"path": each.path.name, "is_numbered": True} for name, each in staged.inputs.items()}
        | {name: {"files": f"{name}_"} for name in book.tariffs}
        | {"given_assumptions": [name for name, rows in staged.assumptions.items() if rows]}
    )


def build_facts(book: Book, staged: StagedBook) -> list[list[str]]:
    specs = project.schema()["settings"]
    facts = []
    for name, each in staged.inputs.items():
        with each.path.open("rb") as file:
            facts += [
                ["input", name, each.label],
                ["input_hash", name, hashlib.file_digest(file, "sha256").hexdigest()],
            ]
    for name, rows in staged.assumptions.items():
        facts += [["assumption_hash", name, hashlib.sha256(json.dumps(rows).encode()).hexdigest()]] * bool(rows)
    facts += [["reading", str(number), note] for number, note in enumerate(staged.notes, 1)]
    facts += [
        ["reading_setting", name, str(value)] for name, value in book.settings.items() if specs[name].get("reading")
    ]
    facts += [
        ["reading_format", f"{name}.{key}", value]
        for name, each in staged.inputs.items()
        for key, value in each.reading.formats.items()
    ]
    facts += [["rename", old, new] for old, new in book.renames.items()]
    facts += [
        ["left_out", part, noted("part_left_out", part=part)]
        for part in project.schema()["parts"]
        if book.parts and part not in book.parts and not book.tariffs
    ]
    facts += [["tariff", name, tariff.path.name] for name, tariff in book.tariffs.items()]
    if book.assumption_folder and book.output:
        facts.append(["assumption_folder", "path", _seen_from(book.output, book.assumption_folder)])
    return facts


def _seen_from(file: Path, folder: Path) -> str:
    """A folder beside the file moves with it, so it is named from there."""
    folder, beside = folder.resolve(), file.absolute().parent.resolve()
    return (folder.relative_to(beside) if folder.is_relative_to(beside) else folder).as_posix()


def seeds(staged: StagedBook) -> list[Seed]:
    """Each seed's schema suffix, name, columns and rows, as text. In a clone, edited seeds never reach a book."""
    found = []
    for path in sorted((project.DIRECTORY / "seeds").rglob("*.csv")):
        with path.open(encoding="utf-8", newline="") as file:
            columns, *shipped = csv.reader(file)
        if path.parent.name == "seeds":
            given = staged.assumptions.get(path.stem, [])
            columns += ORIGIN_COLUMNS
            rows = [[None if row.get(column) is None else str(row[column]) for column in columns] for row in given]
            found.append(("assumptions", path.stem, columns, rows))
        else:
            found.append(("internal", path.stem, columns, [[cell or None for cell in row] for row in shipped]))
    return found


def with_file_names(message: str, staged: StagedBook) -> str:
    """The models know an input or an assumption by its name; the user knows it by its file."""

    def located(found: re.Match[str]) -> str:
        if found[1] in staged.assumption_labels and found[2]:
            return f"{staged.assumption_labels[found[1]]}, row {found[2]}"
        if found[1] not in staged.inputs:
            return found[0]
        return staged.inputs[found[1]].locate(int(found[2])) if found[2] else staged.inputs[found[1]].label

    return grouped(re.sub(r"(?m)^(\w+)(?:, row (\d+)(?=,)|(?=:))", located, message).split("\n"))


def seed_statements(staged: StagedBook) -> str:
    """For DuckDB."""
    statements = []
    for suffix, name, columns, rows in seeds(staged):
        table = f"main_{suffix}.{name}"
        statements += [
            f"create schema if not exists main_{suffix}",
            f"create or replace table {table} ({', '.join(f'{identifier(column)} text' for column in columns)})",
        ]
        values = [f"({', '.join('null' if cell is None else literal(cell) for cell in row)})" for row in rows]
        statements += [f"insert into {table} values {', '.join(values)}"] * bool(rows)
    return f"begin; {'; '.join(statements)}; commit"
