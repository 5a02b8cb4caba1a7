"""The lines that the `quote` macro takes, from flags or from a contract of the book."""

import json
import math
import unicodedata

from ratehouse import warehouse
from ratehouse.databases.sql_text import literal
from ratehouse.errors import BadInput, suggestion
from ratehouse.warehouse import Row

Line = Row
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


def from_flags(
    connection: warehouse.Connection, pairs: list[str], vehicles: float, history: list[str], coverage: str | None
) -> list[Line]:
    known = quoted_columns(connection)
    levels = {}
    for pair in pairs:
        name = max((each for each in known if pair.startswith(f"{each}=")), key=len, default=None)
        if name is None:
            raise BadInput(
                f'"{pair}" is not FACTOR=LEVEL.{suggestion(pair.split("=")[0], known)} The factors are '
                f"{', '.join(known) or 'none'}."
            )
        levels[name] = unicodedata.normalize("NFC", pair[len(name) + 1 :].strip())
    if not 0 < vehicles < 1e9:
        raise BadInput("--vehicles must be a number above 0.")
    lines = [{"coverage": coverage, "vehicles": vehicles, "levels": levels}]
    for year in history:
        try:
            numbers = [float(each) for each in year.split(":")]
        except ValueError:
            numbers = []
        if len(numbers) not in (3, 4) or not all(map(math.isfinite, numbers)) or not 1900 < numbers[0] < 2200:
            raise BadInput(f'--history "{year}": write it as year:exposure:claims, such as 2024:11.5:2.')
        past = dict(
            zip(("year", "exposure", "claim_count", "claim_amount"), [int(numbers[0]), *numbers[1:]], strict=False)
        )
        lines.append({"coverage": coverage, **past})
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
    return [line | {"levels": json.loads(line["levels"]), "as_rated": True} for line in lines]


def quoted_columns(connection: warehouse.Connection) -> list[str]:
    """As the macro of the same name."""
    return list(dict.fromkeys([*warehouse.factor_columns(connection), *surcharge_columns(connection)]))


def surcharge_columns(connection: warehouse.Connection) -> list[str]:
    return warehouse.column(connection, "select distinct column_name from main_assumptions.surcharges order by all")
