"""A file or a frame of prospects, read as any input is, and turned into one request."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ratehouse import warehouse
from ratehouse.books.book import Source
from ratehouse.books.settings import Settings
from ratehouse.databases.sql_text import identifier, literal
from ratehouse.errors import BadInput
from ratehouse.intake.files import Reader
from ratehouse.intake.layout import Layout
from ratehouse.intake.sources import Staged, stage
from ratehouse.intake.staging import staging_connection
from ratehouse.warehouse.quoting.requests import surcharge_columns

FIELDS = {
    "contract_id": "text",
    "coverage": "text",
    "class": "text",
    "vehicles": "number",
    "surcharge": "number",
    "year": "integer",
    "exposure": "number",
    "claim_count": "number",
    "claim_amount": "number",
}
FIRST_FAULT = """
    select row_number, case
        when intake_error is not null then intake_error
        when contract_id is null then 'contract_id: is empty'
        when coverage is not null and not bool_or(year is null) over (partition by contract_id, coverage)
            and not bool_or(year is null and coverage is null) over (partition by contract_id)
            then 'year: is a past year of a contract and coverage that has no row of vehicles'
    end as fault
    from lines qualify fault is not null order by row_number limit 1
"""


@dataclass(frozen=True)
class Prospects:
    request: str
    """JSON, with a line for each row, in order."""
    locate: Callable[[int], str]
    first_rows: dict[str, int]
    """Of each contract, counted from 0."""


def from_source(connection: warehouse.Connection, source: Source, chosen: Settings, coverage: str | None) -> Prospects:
    """A row with a year is a past year; any other is a group of vehicles to price."""
    factors, others = warehouse.priced_factors(connection), surcharge_columns(connection)
    renames = {} if "vehicle_count" in factors else {"vehicle_count": "vehicles"}
    curves = warehouse.curve_factors(connection)
    types = FIELDS | dict.fromkeys(others, "number")
    layout = Layout(types, [(factor,) for factor in factors], renames, curves=dict.fromkeys(curves, 1))
    with tempfile.TemporaryDirectory(prefix="ratehouse-") as folder, staging_connection(Path(folder)) as reading:
        staged = stage(Reader(reading, "prospects", layout, chosen, Path(folder) / "prospects.parquet"), source)
        reading.execute(f"create table lines as {_lines(staged, factors, others, coverage)}")
        for row, fault in reading.execute(FIRST_FAULT).fetchall():
            raise BadInput(f"{staged.locate(row)}, {fault}.")
        line = ", ".join(f"{literal(name)}, {identifier(name)}" for name in [*FIELDS, "levels"])
        (request,) = warehouse.column(
            reading, f"select to_json(list(json_object({line}) order by row_number)) from lines"
        )
        first_rows = dict(reading.execute("select contract_id, min(row_number) - 1 from lines group by all").fetchall())
    return Prospects(request or "[]", staged.locate, first_rows)


def _lines(staged: Staged, factors: list[str], others: list[str], coverage: str | None) -> str:
    def text(name: str) -> str:
        return f"nullif(trim(given.{identifier(name)}::text), '')" if name in staged.columns else "null::text"

    fields = {name: "null::text" if name in factors else text(name) for name in [*FIELDS, "intake_error"]}
    fields["contract_id"] = text("contract_id") if "contract_id" in staged.columns else "row_number::text"
    fields["coverage"] = f"coalesce({fields['coverage']}, {literal(coverage) if coverage else 'null'})"
    values = {name: text(name) for name in others} | {name: f"coalesce({text(name)}, 'unknown')" for name in factors}
    # A past year without any level takes the average of its fleet.
    has_levels = " or ".join([f"{fields['year']} is null", *(f"{text(name)} is not null" for name in values)])
    levels = ", ".join(f"{literal(name)}, {value}" for name, value in values.items())
    return f"""
        select row_number, {", ".join(f"{value} as {identifier(name)}" for name, value in fields.items())},
            case when {has_levels} then json_object({levels}) else json_object() end as levels
        from {staged.relation} as given
    """
