"""A file or a frame of prospects, read as any input is, and turned into lines to price."""

from dataclasses import replace
from pathlib import Path

from ratehouse import warehouse
from ratehouse.books.book import Source
from ratehouse.books.settings import Settings
from ratehouse.databases.sql_text import identifier, literal
from ratehouse.errors import BadInput, grouped
from ratehouse.intake.assumptions import code_mappings
from ratehouse.intake.derivations import Ingredients
from ratehouse.intake.files import Reader
from ratehouse.intake.layout import Layout, header_key
from ratehouse.intake.sources import Staged, stage
from ratehouse.intake.staging import staging_connection
from ratehouse.intake.texts import clean_text, one_truth
from ratehouse.warehouse.quoting.requests import FIELDS, quoted_ingredients, surcharge_columns
from ratehouse.warehouse.readings import earlier_readings, stored_assumption

# The columns of the policies that mean the same in a file of prospects.
SHARED = ("contract_id", "coverage", "vehicle_count")
CODE = r"regexp_replace(lower({}), '[\s_-]+', '_', 'g')"
FAULTS = """
    with past as (from lines where year is not null and coverage is not null),
    fleets as (from lines semi join past using (contract_id) where year is null)
    select line, case
        when intake_error is not null then intake_error
        when contract_id is null then 'contract_id: is empty'
        when least(vehicles, exposure, claim_count, surcharge) < 0
            then 'vehicles, exposure, claim_count and surcharge cannot be negative'
    end as fault
    from lines where fault is not null
    union all
    select line, 'year: is a past year of a contract and coverage that has no row of vehicles'
    from past anti join fleets
        on past.contract_id = fleets.contract_id and past.coverage = coalesce(fleets.coverage, past.coverage)
    where intake_error is null and contract_id is not null
    order by line limit 100000
"""
SQL_TYPES = {"text": "text", "number": "double", "integer": "bigint", "date": "date"}


def load_lines(
    connection: warehouse.Connection, source: Source, chosen: Settings, coverages: list[str], folder: Path, memory: str
) -> Staged:
    """Creates the table `lines`. A row with a year is a past year; any other is a group of vehicles to price."""
    factors, made_of = warehouse.priced_factors(connection), quoted_ingredients(connection)
    others = surcharge_columns(connection) + list(made_of.types)
    layout = _layout(connection, factors, others, made_of)
    with staging_connection(folder, memory) as reading:
        staged = stage(Reader(reading, "prospects", layout, chosen, folder / "prospects.parquet"), source)
    respelled = _load_spellings(connection, factors, list(made_of.types))
    lines = _lines(staged, factors, others, made_of.names, coverages, respelled)
    connection.execute(f"create temp table lines as {lines} order by contract_id")
    if faults := connection.execute(FAULTS).fetchall():
        raise BadInput(grouped(f"{staged.locate(row)}, {fault}." for row, fault in faults))
    return staged


def _layout(connection: warehouse.Connection, factors: list[str], others: list[str], made_of: Ingredients) -> Layout:
    """It starts from how the build read its policies."""
    renames = {} if "vehicle_count" in factors else {"vehicle_count": "vehicles"}
    earlier, kept = (
        earlier_readings(connection)["policies"],
        {header_key(each) for each in (*factors, *others, *SHARED)},
    )
    inherited = {old: renames.get(new, new) for old, new in earlier.renames.items() if header_key(new) in kept}
    return Layout(
        made_of.types | FIELDS | dict.fromkeys(surcharge_columns(connection), "number"),
        [group for factor in factors for group in made_of.required[factor]],
        renames,
        curves=dict.fromkeys([*warehouse.curve_factors(connection), *set(earlier.numbers) & set(factors)], 1),
        earlier=replace(earlier, renames=inherited),
    )


def _load_spellings(connection: warehouse.Connection, factors: list[str], others: list[str]) -> set[str]:
    """Creates `codes` and `spellings`, which lead to the tariff's own words. Returns the columns that have any."""
    mappings = {"code_mappings": stored_assumption(connection, "code_mappings")}
    codes = [
        (name, row["code"].lower(), row["value"])
        for name in ["coverage", *factors, *others]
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
        connection.execute(f"create temp table {table} as from (values {values}) as given (name, text, value)")
    return {name for name, _, _ in codes + spellings}


def _lines(
    staged: Staged, factors: list[str], others: list[str], columns: list[str], coverages: list[str], respelled: set[str]
) -> str:
    def text(name: str) -> str:
        if name not in staged.types:
            return "null::text"
        cell = f"given.{identifier(name)}::text"
        cell = f"nullif(trim({cell}), '')" if staged.types[name] == "VARCHAR" else cell
        keys = {"codes": f"lower({cell})", "spellings": CODE.format(cell) if name == "coverage" else cell}
        found = [
            f"(select min({table}.value) from {table} where {table}.name = {literal(name)} and {table}.text = {key})"
            for table, key in keys.items()
        ]
        return f"coalesce({', '.join(found)}, {cell})" if name in respelled else cell

    fields = {name: "null::text" if name in factors else text(name) for name in [*FIELDS, "intake_error"]}
    fields["contract_id"] = text("contract_id") if "contract_id" in staged.columns else "row_number::text"
    own, named = fields["coverage"], ", ".join(map(literal, coverages)) or "null"
    # Only vehicles are priced for several coverages. A past year without its own is then refused.
    several = f"unnest(if({own} is null and {fields['year']} is null, [{named}], [{own}]))"
    fields["coverage"] = several if coverages[1:] else f"coalesce({own}, {named})"
    values = {name: text(name) for name in others} | {name: f"coalesce({text(name)}, 'unknown')" for name in factors}
    # A past year without any level takes the average of its fleet.
    has_levels = " or ".join([f"{fields['year']} is null", *(f"{text(name)} is not null" for name in values)])
    listed = [f'({value})::{SQL_TYPES[FIELDS.get(name, "text")]} as "{name}"' for name, value in fields.items()]
    listed += [f"{values.get(name, 'null::text')} as value_{number}" for number, name in enumerate(columns, 1)]
    return f"""
        select
            row_number as line, false as as_rated, false as as_renewed, {has_levels} as has_levels,
            {", ".join(listed)}
        from {staged.relation} as given
    """
