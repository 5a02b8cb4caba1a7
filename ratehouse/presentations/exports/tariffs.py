"""The tariff alone, for production."""

import os
from pathlib import Path

from ratehouse.errors import BadInput
from ratehouse.system.scratch import replacing, scratch_beside
from ratehouse.warehouse.tariff_files import is_tariff_file, text
from ratehouse.warehouse.tariff_files.extraction import document_of

PROJECT = "name: ratehouse_tariff\n"
TOO_LONG = " The script is too long for one query there. Send it a statement at a time, or export with --format dbt."


def export_tariff(path: Path, target: Path, dialect: str | None, schema: str | None, as_dbt: bool, force: bool) -> str:
    advice = ""
    if is_tariff_file(target) and not as_dbt:
        _write(target, text.as_text(document := document_of(path)))
    else:
        from ratehouse.presentations.exports import sql

        chosen, document = sql.dialect_named(dialect), document_of(path)
        if as_dbt:
            _write_project(target, sql.dbt_project(document, chosen), force)
        else:
            _write(target, script := sql.script(document, chosen, schema))
            advice = TOO_LONG * (len(script.encode()) > chosen.longest_script)
    tests = len(document["test_quotes"])
    return f"Wrote {target}, with {tests:,} test quotes. The tariff's hash is {document['hash']}.{advice}"


def _write(target: Path, content: str) -> None:
    with replacing(target) as unfinished:
        unfinished.write_bytes(content.encode())


def _write_project(target: Path, files: dict[str, str], force: bool) -> None:
    """Other files in the folder stay."""
    if target.exists() and not target.is_dir():
        raise BadInput(f"{target}: is a file. Name a folder.")
    marker = target / "dbt_project.yml"
    is_ours = marker.is_file() and marker.read_bytes().replace(b"\r", b"").startswith(PROJECT.encode())
    if (taken := [name for name in files if (target / name).exists()]) and not (is_ours or force):
        raise BadInput(
            f"{target}: holds {taken[0]}, which Ratehouse did not write. Name another folder, or add --force."
        )
    with scratch_beside(target.resolve()) as scratch:
        for number, content in enumerate(files.values()):
            (scratch / str(number)).write_bytes(content.encode())
        for number, name in enumerate(files):
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            os.replace(scratch / str(number), target / name)
