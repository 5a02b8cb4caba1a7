"""A folder of assumptions, read like any input and checked row by row."""

from pathlib import Path
from typing import Any

import duckdb

from ratehouse import project
from ratehouse.errors import BadInput, suggestion
from ratehouse.intake.files import Reader
from ratehouse.intake.layout import Layout, header_key
from ratehouse.intake.sources import stage
from ratehouse.settings import Settings
from ratehouse.sql_text import identifier

TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".gz", ".xlsx", ".xls", ".ods", ".parquet"}
Assumptions = dict[str, list[dict[str, Any]]]


def read_assumptions(
    connection: duckdb.DuckDBPyConnection, folder: Path, settings: Settings, staging: Path
) -> Assumptions:
    if not folder.is_dir():
        raise BadInput(f"{folder}: no such folder of assumptions.")
    specs, assumptions = project.schema()["assumptions"], {}
    for path in sorted(folder.iterdir()):
        name = header_key(path.name.split(".")[0])
        if path.suffix.lower() not in TABLE_SUFFIXES or path.name.startswith((".", "~")) or name == "readme":
            continue
        if name not in specs:
            raise BadInput(f"{path}: is not an assumption.{suggestion(name, specs)} They are {', '.join(specs)}.")
        if name in assumptions:
            raise BadInput(f"{path}: {name} is given in two files.")
        columns = specs[name]["columns"]
        layout = Layout(
            {column: spec["type"] for column, spec in columns.items()},
            [(column,) for column, spec in columns.items() if not spec.get("optional")],
        )
        staged = stage(Reader(connection, name, layout, settings, staging / f"{name}.parquet"), str(path))
        present = {header_key(column): identifier(column) for column in staged.columns}
        for column in set(present) - set(columns):
            if hint := suggestion(column, set(columns) - set(present)):
                raise BadInput(f'{path}: unknown column "{column}".{hint}')
        result = connection.execute(f"from {staged.relation}")
        keys = [header_key(each[0]) for each in result.description]
        assumptions[name] = _checked(
            path, [dict(zip(keys, row, strict=True)) for row in result.fetchall()], specs[name]
        )
    return assumptions


def _checked(path: Path, rows: list[dict[str, Any]], spec: dict[str, Any]) -> list[dict[str, Any]]:
    checked = []
    seen: dict[tuple[Any, ...], int] = {}
    for row in rows:
        place = f"{path}, row {row['row_number']}"
        if row.get("intake_error"):
            raise BadInput(f"{place}, {row['intake_error']}.")
        values = {column: _value(row.get(column), rules["type"]) for column, rules in spec["columns"].items()}
        for column, rules in spec["columns"].items():
            if fault := _fault(values[column], rules):
                raise BadInput(f"{place}, {column}: {fault}.")
        if (first := seen.setdefault(tuple(values[column] for column in spec["key"]), row["row_number"])) != row[
            "row_number"
        ]:
            raise BadInput(f"{place}, {', '.join(spec['key'])}: repeats row {first}.")
        checked.append(values)
    return checked


def _value(value: Any, kind: str) -> Any:
    if value is None or kind == "boolean":
        return value
    if kind in ("number", "integer"):
        return int(value) if kind == "integer" else float(value)
    return (header_key(str(value)) if kind == "code" else str(value).strip()) or None


def _fault(value: Any, rules: dict[str, Any]) -> str | None:
    if value is None:
        return None if rules.get("optional") else "is empty"
    if "choices" in rules and value not in rules["choices"]:
        return f'"{value}" is not {" or ".join(rules["choices"])}'
    if "above" in rules and not value > rules["above"]:
        return f"{value:g} must be above {rules['above']}"
    if "min" in rules and not value >= rules["min"]:
        return f"{value:g} must be at least {rules['min']}"
    return f"{value:g} must be at most {rules['max']}" if "max" in rules and value > rules["max"] else None
