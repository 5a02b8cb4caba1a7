"""The lines that the `quote` macro takes, from flags, from a contract of the book, or from a file."""

import json
import math
import tempfile
from argparse import Namespace
from pathlib import Path
from typing import Any

from ratehouse import warehouse
from ratehouse.errors import BadInput, suggestion
from ratehouse.sql_text import literal

Line = dict[str, Any]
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


def from_flags(connection: warehouse.Connection, arguments: Namespace) -> list[Line]:
    known = [*warehouse.factor_columns(connection), *surcharge_columns(connection)]
    levels = {}
    for pair in arguments.levels:
        name = max((each for each in known if pair.startswith(f"{each}=")), key=len, default=None)
        if name is None:
            raise BadInput(
                f'"{pair}" is not FACTOR=LEVEL.{suggestion(pair.split("=")[0], known)} The factors are '
                f"{', '.join(known) or 'none'}."
            )
        levels[name] = pair[len(name) + 1 :].strip()
    if not 0 < arguments.vehicles < 1e9:
        raise BadInput("--vehicles must be a number above 0.")
    lines = [{"coverage": arguments.coverage, "vehicles": arguments.vehicles, "levels": levels}]
    for year in arguments.history:
        try:
            numbers = [float(each) for each in year.split(":")]
        except ValueError:
            numbers = []
        if len(numbers) not in (3, 4) or not all(map(math.isfinite, numbers)) or not 1900 < numbers[0] < 2200:
            raise BadInput(f'--history "{year}": write it as year:exposure:claims, such as 2024:11.5:2.')
        past = dict(
            zip(("year", "exposure", "claim_count", "claim_amount"), [int(numbers[0]), *numbers[1:]], strict=False)
        )
        lines.append({"coverage": arguments.coverage, **past})
    return lines


def from_contract(connection: warehouse.Connection, contract: str, coverage: str | None) -> list[Line]:
    chosen = f"contract_id = {literal(contract)}" + (f" and coverage = {literal(coverage)}" if coverage else "")
    levels = ", ".join(
        f"{literal(name)}, cells.{column}" for name, column in warehouse.factor_columns(connection).items()
    )
    lines = warehouse.rows(
        connection,
        f"""
        select lines.* exclude (cell_id), json_object({levels}) as levels
        from (
            select contract_id, coverage, cell_id, vehicles, surcharge, class
            from tariff_vehicles left join (from main_internal.contract_moments
            where {chosen}) using (contract_id, coverage)
            where {chosen}
            union all by name
            select contract_id, coverage, cell_id, year, exposure, claim_count, capped_cost as claim_amount
            from contract_cells where {chosen}
        ) as lines
        inner join tariff_cells as cells using (coverage, cell_id)
    """,
    )
    if all(line["vehicles"] is None for line in lines):
        raise BadInput(f'No contract "{contract}" is in tariff_contracts{f" for {coverage}" if coverage else ""}.')
    return [line | {"levels": json.loads(line["levels"])} for line in lines]


def from_file(connection: warehouse.Connection, source: str, given: list[str], coverage: str | None) -> list[Line]:
    """Read as any input is. A row with a year is a past year; any other is a group of vehicles to price."""
    from ratehouse import settings
    from ratehouse.intake.files import Reader
    from ratehouse.intake.layout import Layout
    from ratehouse.intake.sources import stage
    from ratehouse.intake.staging import staging_connection

    factors, others = list(warehouse.factor_columns(connection)), surcharge_columns(connection)
    renames = {} if "vehicle_count" in factors else {"vehicle_count": "vehicles"}
    layout = Layout(FIELDS | dict.fromkeys(others, "number"), [(factor,) for factor in factors], renames)
    with tempfile.TemporaryDirectory(prefix="ratehouse-") as folder, staging_connection(Path(folder)) as reading:
        staged = stage(
            Reader(
                reading,
                "prospects",
                layout,
                settings.checked(settings.pairs(given, "--set")),
                Path(folder) / "prospects.parquet",
            ),
            source,
        )
        rows = warehouse.rows(reading, f"from {staged.relation}")
    lines = []
    for row in rows:
        if row.get("intake_error"):
            raise BadInput(f"{staged.locate(row['row_number'])}, {row['intake_error']}.")
        line = {name: row.get(name) for name in FIELDS if name not in factors}
        if "contract_id" in row and row["contract_id"] is None:
            raise BadInput(f"{staged.locate(row['row_number'])}, contract_id: is empty.")
        line["contract_id"] = str(row.get("contract_id", row["row_number"]))
        line["coverage"] = line.get("coverage") or coverage
        levels = {name: row[name] for name in factors + others if row.get(name) is not None}
        if levels or line.get("year") is None:
            levels = dict.fromkeys(factors, "unknown") | levels
        lines.append(line | {"levels": levels})
    priced = {(line["contract_id"], line["coverage"]) for line in lines if line.get("year") is None}
    for row, line in zip(rows, lines, strict=True):
        if (
            priced.isdisjoint({(line["contract_id"], line["coverage"]), (line["contract_id"], None)})
            and line["coverage"]
        ):
            raise BadInput(
                f"{staged.locate(row['row_number'])}, year: "
                "is a past year of a contract and coverage that has no row of vehicles."
            )
    return lines


def surcharge_columns(connection: warehouse.Connection) -> list[str]:
    return warehouse.column(connection, "select distinct column_name from main_assumptions.surcharges order by all")
