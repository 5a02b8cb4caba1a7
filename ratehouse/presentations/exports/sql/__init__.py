"""A tariff as SQL for another engine: a script, or a dbt project with seeds."""

import csv
import io
import re
from collections.abc import Iterator

import yaml

from ratehouse.errors import BadInput, suggestion
from ratehouse.intake.layout import header_key
from ratehouse.presentations.exports.sql import query
from ratehouse.presentations.exports.sql.dialects import DIALECTS, OTHER_NAMES, Dialect
from ratehouse.presentations.exports.sql.tables import PREFIX, Table, input_columns, tables
from ratehouse.warehouse.tariff_files import Document
from ratehouse.warehouse.tariff_files.pricer import Pricer

# SQL Server takes no more rows in one statement, and BigQuery no more than a megabyte.
ROWS_AT_A_TIME, BYTES_AT_A_TIME = 1000, 900_000
# No name holds this, so it can stand for a reference until the rest of a model is made safe for Jinja.
REFERENCE = "\x00"


def dialect_named(name: str | None) -> Dialect:
    key = header_key(name or "duckdb")
    if (found := DIALECTS.get(OTHER_NAMES.get(key, key))) is None:
        raise BadInput(f'--dialect: "{name}" is not one of {", ".join(DIALECTS)}.{suggestion(key, DIALECTS)}')
    return found


def script(document: Document, dialect: Dialect, schema: str | None) -> str:
    pricer, schema = _pricer(document, dialect), schema or dialect.default_schema
    place = "".join(f"{dialect.identifier(part)}." for part in schema.split(".")) if schema else ""

    def stored(name: str) -> str:
        return place + PREFIX + name

    views = query.views(pricer, dialect, prospects := f"{place}prospects", stored)
    columns = ", ".join(f"{dialect.identifier(name)} {dialect.text_type}" for name in input_columns(pricer))
    statements = [f"{dialect.create_absent.format(table=prospects, name=dialect.literal(prospects))} ({columns})"]
    statements += [f"DROP VIEW IF EXISTS {place}{name}" for name in views]
    statements += [each for name, table in tables(pricer).items() for each in _filled(stored(name), table, dialect)]
    statements += [f"CREATE VIEW {place}{name} AS\n{text}" for name, text in views.items()]
    if dialect.has_transactions:
        statements = ["BEGIN", *statements, "COMMIT"]
    return _heading(document) + "".join(f"\n{each}{dialect.ending}\n" for each in statements)


def dbt_project(document: Document, dialect: Dialect) -> dict[str, str]:
    """The text of each file. The model reads the model or seed that the var `prospects` names."""
    pricer = _pricer(document, dialect)

    def reference(name: str) -> str:
        return f"{REFERENCE}'{PREFIX}{name}'{REFERENCE}"

    def model(text: str) -> str:
        safe = re.sub(r"\{(?=[{%#])", "{{ '{' }}", text)
        return _heading(document) + re.sub(f"{REFERENCE}(.*?){REFERENCE}", r"{{ ref(\1) }}", safe) + "\n"

    seeds, prospects = tables(pricer), f"{REFERENCE}var('prospects', 'prospects'){REFERENCE}"
    types = {
        PREFIX + name: {"+column_types": {column: dialect.type(kind) for column, kind in table.columns.items()}}
        for name, table in seeds.items()
    }
    views = query.views(pricer, dialect, prospects, reference)
    project = {"name": "ratehouse_tariff", "config-version": 2, "seeds": {"ratehouse_tariff": types}}
    return {
        "dbt_project.yml": yaml.safe_dump(project, sort_keys=False),
        **{f"models/{name}.sql": model(text) for name, text in views.items()},
        "tests/test_quotes_pass.sql": "select * from {{ ref('failed_test_quotes') }}\n",
        **{f"seeds/{PREFIX}{name}.csv": _as_csv(table) for name, table in seeds.items()},
    }


def _pricer(document: Document, dialect: Dialect) -> Pricer:
    pricer = Pricer(document)
    if not {"contract_id", "coverage"} <= pricer.columns.fields.keys():
        raise BadInput("A factor named contract_id or coverage cannot be exported as SQL. Rename it.")
    for name in input_columns(pricer):
        if (
            not set(name).isdisjoint(dialect.forbidden_in_names)
            or len(name.encode()) > dialect.longest_name
            or re.search(r"[\x00-\x1f]|\$[{(]", name)
        ):
            raise BadInput(f'--dialect {dialect.name}: cannot have a column named "{name}". Build with --rename.')
    return pricer


def _heading(document: Document) -> str:
    return (
        f"-- The Ratehouse tariff {document['hash']}, from {document['effective_date']}.\n"
        "-- prospect_prices prices the table prospects. Rely on it only while failed_test_quotes is empty.\n"
    )


def _filled(name: str, table: Table, dialect: Dialect) -> Iterator[str]:
    yield f"DROP TABLE IF EXISTS {name}"
    columns = (f"{column} {dialect.type(kind)}" for column, kind in table.columns.items())
    yield f"CREATE TABLE {name} ({', '.join(columns)}){dialect.table_options}"
    rows = [f"({', '.join(map(dialect.literal, row))})" for row in _typed(table)]
    size = max(1, min(ROWS_AT_A_TIME, BYTES_AT_A_TIME // max((len(row.encode()) for row in rows), default=1)))
    for start in range(0, len(rows), size):
        yield f"INSERT INTO {name} VALUES\n" + ",\n".join(rows[start : start + size])
    if dialect.analyzes:
        yield f"ANALYZE {name}"


def _typed(table: Table) -> Iterator[list[str | float | None]]:
    kinds = list(table.columns.values())
    for row in table.rows:
        yield [
            float(cell) if kind == "double" and cell is not None else cell
            for cell, kind in zip(row, kinds, strict=True)
        ]


def _as_csv(table: Table) -> str:
    csv.writer(text := io.StringIO(), lineterminator="\n").writerows([list(table.columns), *table.rows])
    return text.getvalue()
