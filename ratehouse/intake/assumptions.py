"""Assumptions, read like any input. The model `assumption_checks` holds their rules."""

from pathlib import Path
from typing import Any

import duckdb

from ratehouse.books import project
from ratehouse.books.book import Source
from ratehouse.books.settings import Settings
from ratehouse.errors import BadInput, suggestion
from ratehouse.intake.files import Reader
from ratehouse.intake.layout import Layout, header_key
from ratehouse.intake.sources import stage

TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".gz", ".xlsx", ".xls", ".ods", ".parquet"}
# A folder may hold other work in these, so they count only under an assumption's name.
RARER_SUFFIXES = {".xlsm", ".xlsb", ".sas7bdat", ".xpt", ".dta", ".sav", ".rds", ".rda", ".rdata"}
# Beside each row, so that the checks can name it.
ORIGIN_COLUMNS = ("row_number", "intake_error")
Rows = list[dict[str, Any]]
Assumptions = dict[str, Rows]


def assumption_sources(given: Path | dict[str, Source]) -> dict[str, Source]:
    """By name, from a folder of files or from a mapping."""
    if isinstance(given, dict):
        listed = [(f'assumptions["{name}"]', name, source) for name, source in given.items()]
    elif given.is_dir():
        paths = [path for path in sorted(given.iterdir()) if _is_table(path)]
        listed = [
            (str(path), header_key(path.name.split(".")[0]), str(path)) for path in paths if path.name[0] not in ".~"
        ]
    else:
        raise BadInput(f"{given}: no such folder of assumptions.")
    known, sources = project.schema()["assumptions"], {}
    for label, name, source in (each for each in listed if each[1] != "readme"):
        if name not in known:
            raise BadInput(f"{label}: is not an assumption.{suggestion(name, known)} They are {', '.join(known)}.")
        if name in sources:
            raise BadInput(f"{label}: {name} is given in two files.")
        sources[name] = source
    return sources


def _is_table(path: Path) -> bool:
    is_named = header_key(path.stem) in project.schema()["assumptions"]
    return path.suffix.lower() in TABLE_SUFFIXES or (is_named and path.suffix.lower() in RARER_SUFFIXES)


def read_assumption(
    connection: duckdb.DuckDBPyConnection,
    name: str,
    source: Source,
    settings: Settings,
    staging: Path,
    keeps_others: bool = False,
) -> tuple[str, Rows]:
    """Its label, and its rows."""
    columns = project.schema()["assumptions"][name]["columns"]
    types = {column: spec["type"] for column, spec in columns.items()}
    layout = Layout(types, [(column,) for column, spec in columns.items() if not spec.get("optional")])
    staged = stage(Reader(connection, name, layout, settings, staging / f"{name}.parquet"), source)
    present = set(map(header_key, staged.columns))
    for column in present - set(columns):
        if hint := suggestion(column, set(columns) - present):
            raise BadInput(f'{staged.label}: unknown column "{column}".{hint}')
    result = connection.execute(f"from {staged.relation}")
    keys = [header_key(each[0]) for each in result.description]
    rows = (dict(zip(keys, row, strict=True)) for row in result.fetchall())
    others = {each: header_key(each) for each in staged.columns if keeps_others and header_key(each) not in columns}
    return staged.label, [
        {column: _value(row.get(column), kind) for column, kind in types.items()}
        | {column: row[key] for column, key in others.items()}
        | {column: row.get(column) for column in ORIGIN_COLUMNS}
        for row in rows
    ]


def code_mappings(assumptions: Assumptions, column: str) -> Rows:
    rows = assumptions.get("code_mappings", [])
    return [row for row in rows if row["code"] and row["value"] and header_key(row["column_name"] or "") == column]


def _value(value: str | float | None, kind: str) -> str | float | None:
    if value is None or kind == "boolean":
        return value
    if kind in ("number", "integer"):
        return int(value) if kind == "integer" and float(value) % 1 == 0 else float(value)
    return (header_key(str(value)) if kind == "code" else str(value).strip()) or None
