"""A file per table."""

import codecs
import os
import shutil
from pathlib import Path

from ratehouse import warehouse
from ratehouse.databases.sql_text import FORMULA_START, identifier, literal, spreadsheet_text
from ratehouse.errors import BadInput
from ratehouse.system.scratch import keeping_if_held, scratch_beside

LISTING = ".ratehouse-export"
# A spreadsheet reads this as the number that it is. It would make 33 of +33, and -7 of -007.
NEGATIVE_NUMBER = r"-(0|[1-9]\d*)(\.\d+)?"


def export_to_folder(
    connection: warehouse.Connection, tables: list[str], target: Path, file_format: str, force: bool
) -> None:
    """Files that the user added to an earlier export stay."""
    target = target.resolve()
    if target.exists() and not target.is_dir():
        raise BadInput(f"{target}: is a file. Name a folder.")
    ours = {LISTING, *(target / LISTING).read_text().splitlines()} if (target / LISTING).exists() else set()
    names = [f"{table}.{file_format}" for table in tables]
    theirs = [path for path in (target.iterdir() if target.exists() else []) if path.name not in ours]
    # Some file systems ignore case, so they are asked.
    taken = sorted(path.name for path in theirs for name in names if _is_same_file(path, target / name))
    if taken and not force:
        raise BadInput(
            f"{target}: holds {', '.join(taken)}, which Ratehouse did not write. Name another folder, or add --force."
        )

    with scratch_beside(target) as scratch:
        (new := scratch / "new").mkdir()
        for table, name in zip(tables, names, strict=True):
            if file_format == "csv":
                write_csv(connection, identifier(table), new / name)
                _mark_as_utf8(new / name)
            else:
                connection.execute(f"copy (from {identifier(table)}) to {literal(new / name)} (format parquet)")
        (new / LISTING).write_text("\n".join(names) + "\n")
        with keeping_if_held(new, target):
            if theirs or target == Path.cwd():
                # The folder is not ours to swap, so the finished files move in one by one.
                for name in [LISTING, *names]:
                    os.replace(new / name, target / name)
                for name in ours - {LISTING, *names}:
                    (target / Path(name).name).unlink(missing_ok=True)
            else:
                if target.exists():
                    target.rename(scratch / "old")
                new.rename(target)


def _mark_as_utf8(path: Path) -> None:
    """Without a byte-order mark, Excel takes accents for Windows-1252. A file that has none stays plain."""
    if not is_ascii(path):
        with path.open("rb") as file, (marked := path.with_suffix(".marked")).open("wb") as copy:
            copy.write(codecs.BOM_UTF8)
            shutil.copyfileobj(file, copy)
        marked.replace(path)


def is_ascii(path: Path) -> bool:
    with path.open("rb") as file:
        return all(block.isascii() for block in iter(lambda: file.read(8_000_000), b""))


def _is_same_file(path: Path, other: Path) -> bool:
    return path.name == other.name or (path.name.lower() == other.name and other.exists() and other.samefile(path))


def write_csv(connection: warehouse.Connection, relation: str, path: Path) -> None:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    columns = []
    for name, kind, *_ in connection.execute(f"describe from {relation}").fetchall():
        value = identifier(name)
        if kind == "VARCHAR":
            value = (
                f"case when regexp_matches({value}, {literal(FORMULA_START)}) "
                f"and not regexp_full_match({value}, '{NEGATIVE_NUMBER}') then '''' || {value} else {value} end"
            )
        columns.append(f"{value} as {identifier(spreadsheet_text(name))}")
    connection.execute(f"copy (select {', '.join(columns)} from {relation}) to {literal(path)} (format csv)")
