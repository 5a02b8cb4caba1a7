"""A file or a frame of prospects, read as any input is, and turned into one request."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from ratehouse import warehouse
from ratehouse.books.book import Source
from ratehouse.books.settings import Settings
from ratehouse.databases.sql_text import identifier, literal
from ratehouse.errors import BadInput, grouped
from ratehouse.intake.assumptions import code_mappings
from ratehouse.intake.files import Reader
from ratehouse.intake.layout import Layout, header_key
from ratehouse.intake.sources import Staged, stage
from ratehouse.intake.staging import staging_connection
from ratehouse.intake.texts import clean_text, one_truth
from ratehouse.warehouse.quoting.requests import surcharge_columns
from ratehouse.warehouse.readings import earlier_readings, stored_assumption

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
# The columns of the policies that mean the same in a file of prospects.
SHARED = ("contract_id", "coverage", "vehicle_count")
CODE = r"regexp_replace(lower({}), '[\s_-]+', '_', 'g')"
FAULTS = """
    select row_number, case
        when intake_error is not null then intake_error
        when contract_id is null then 'contract_id: is empty'
        when least(vehicles::double, exposure::double, claim_count::double, surcharge::double) < 0
            then 'vehicles, exposure, claim_count and surcharge cannot be negative'
        when coverage is not null and not bool_or(year is null) over (partition by contract_id, coverage)
            and not bool_or(year is null and coverage is null) over (partition by contract_id)
            then 'year: is a past year of a contract and coverage that has no row of vehicles'
    end as fault
    from lines qualify fault is not null order by row_number
"""


@dataclass(frozen=True)
class Prospects:
    request: str
    """JSON, with a line for each row, in order."""
    locate: Callable[[int], str]
    first_rows: dict[str, int]
    """Of each contract, counted from 0."""
    notes: list[str]


def from_source(connection: warehouse.Connection, source: Source, chosen: Settings, coverage: str | None) -> Prospects:
    """A row with a year is a past year; any other is a group of vehicles to price."""
    factors, others = warehouse.priced_factors(connection), surcharge_columns(connection)
    layout = _layout(connection, factors, others)
    with tempfile.TemporaryDirectory(prefix="ratehouse-") as folder, staging_connection(Path(folder)) as reading:
        staged = stage(Reader(reading, "prospects", layout, chosen, Path(folder) / "prospects.parquet"), source)
        respelled = _load_spellings(connection, reading, factors)
        reading.execute(f"create table lines as {_lines(staged, factors, others, coverage, respelled)}")
        if faults := reading.execute(FAULTS).fetchall():
            raise BadInput(grouped(f"{staged.locate(row)}, {fault}." for row, fault in faults))
        line = ", ".join(f"{literal(name)}, {identifier(name)}" for name in [*FIELDS, "levels"])
        (request,) = warehouse.column(
            reading, f"select to_json(list(json_object({line}) order by row_number)) from lines"
        )
        first_rows = dict(reading.execute("select contract_id, min(row_number) - 1 from lines group by all").fetchall())
    notes = [f"{staged.label}: {'; '.join(staged.reading.notes)}."] * bool(staged.reading.notes)
    return Prospects(request or "[]", staged.locate, first_rows, notes)


def _layout(connection: warehouse.Connection, factors: list[str], others: list[str]) -> Layout:
    """It starts from how the build read its policies."""
    renames = {} if "vehicle_count" in factors else {"vehicle_count": "vehicles"}
    earlier, kept = (
        earlier_readings(connection)["policies"],
        {header_key(each) for each in (*factors, *others, *SHARED)},
    )
    inherited = {old: renames.get(new, new) for old, new in earlier.renames.items() if header_key(new) in kept}
    return Layout(
        FIELDS | dict.fromkeys(others, "number"),
        [(factor,) for factor in factors],
        renames,
        curves=dict.fromkeys([*warehouse.curve_factors(connection), *set(earlier.numbers) & set(factors)], 1),
        earlier=replace(earlier, renames=inherited),
    )


def _load_spellings(connection: warehouse.Connection, reading: warehouse.Connection, factors: list[str]) -> set[str]:
    """Creates `codes` and `spellings`, which lead to the tariff's own words. Returns the columns that have any."""
    mappings = {"code_mappings": stored_assumption(connection, "code_mappings")}
    codes = [
        (name, row["code"].lower(), row["value"])
        for name in ["coverage", *factors]
        for row in code_mappings(mappings, header_key(name))
    ]
    # An older build may have kept a spelling that is cleaned today.
    spellings = connection.execute(f"""
        select factor, text, min(value) from (select *, {one_truth(clean_text("value"))} as text from factor_levels)
        group by all having not bool_or(value = text)
        union all
        select 'coverage', {CODE.format("coverage")}, min(coverage) from tariff_terms group by all having count(*) = 1
    """).fetchall()
    for table, rows in (("codes", codes), ("spellings", spellings)):
        values = ", ".join(f"({', '.join(map(literal, row))})" for row in rows or [("", "", "")])
        reading.execute(f"create table {table} as from (values {values}) as given (name, text, value)")
    return {name for name, _, _ in codes + spellings}


def _lines(staged: Staged, factors: list[str], others: list[str], coverage: str | None, respelled: set[str]) -> str:
    def text(name: str) -> str:
        if name not in staged.types:
            return "null::text"
        cell = f"nullif(trim(given.{identifier(name)}::text), '')"
        keys = {"codes": f"lower({cell})", "spellings": CODE.format(cell) if name == "coverage" else cell}
        found = [
            f"(select min({table}.value) from {table} where {table}.name = {literal(name)} and {table}.text = {key})"
            for table, key in keys.items()
        ]
        return f"coalesce({', '.join(found)}, {cell})" if name in respelled else cell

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
