"""A folder of assumptions, read like any input. The model `assumption_checks` holds their rules."""

from pathlib import Path
from typing import Any

import duckdb

from ratehouse import project
from ratehouse.errors import BadInput, suggestion
from ratehouse.intake.files import Reader
from ratehouse.intake.layout import Layout, header_key
from ratehouse.intake.sources import stage
from ratehouse.settings import Settings

TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".gz", ".xlsx", ".xls", ".ods", ".parquet"}
# Beside each row, so that the checks can name it.
ORIGIN_COLUMNS = ("row_number", "intake_error")
Rows = list[dict[str, Any]]
Assumptions = dict[str, Rows]


def assumption_files(folder: Path) -> dict[str, Path]:
    if not folder.is_dir():
        raise BadInput(f"{folder}: no such folder of assumptions.")
    known, files = project.schema()["assumptions"], {}
    for path in sorted(folder.iterdir()):
        name = header_key(path.name.split(".")[0])
        if path.suffix.lower() not in TABLE_SUFFIXES or path.name.startswith((".", "~")) or name == "readme":
            continue
        if name not in known:
            raise BadInput(f"{path}: is not an assumption.{suggestion(name, known)} They are {', '.join(known)}.")
        if name in files:
            raise BadInput(f"{path}: {name} is given in two files.")
        files[name] = path
    return files


def read_assumption(
    connection: duckdb.DuckDBPyConnection, name: str, path: Path, settings: Settings, staging: Path
) -> Rows:
    columns = project.schema()["assumptions"][name]["columns"]
    types = {column: spec["type"] for column, spec in columns.items()}
    layout = Layout(types, [(column,) for column, spec in columns.items() if not spec.get("optional")])
    staged = stage(Reader(connection, name, layout, settings, staging / f"{name}.parquet"), str(path))
    present = set(map(header_key, staged.columns))
    for column in present - set(columns):
        if hint := suggestion(column, set(columns) - present):
            raise BadInput(f'{path}: unknown column "{column}".{hint}')
    result = connection.execute(f"from {staged.relation}")
    keys = [header_key(each[0]) for each in result.description]
    rows = (dict(zip(keys, row, strict=True)) for row in result.fetchall())
    return [
        {column: _value(row.get(column), kind) for column, kind in types.items()}
        | {column: row.get(column) for column in ORIGIN_COLUMNS}
        for row in rows
    ]


def code_mappings(assumptions: Assumptions, column: str) -> Rows:
    rows = assumptions.get("code_mappings", [])
    return [row for row in rows if row["code"] and row["value"] and header_key(row["column_name"] or "") == column]


def _value(value: Any, kind: str) -> Any:
    if value is None or kind == "boolean":
        return value
    if kind in ("number", "integer"):
        return int(value) if kind == "integer" and value % 1 == 0 else float(value)
    return (header_key(str(value)) if kind == "code" else str(value).strip()) or None
