"""The lines that the `quote` macro takes, from flags or from a contract of the book."""

import json
import math
import unicodedata
from collections.abc import Iterable
from datetime import date

from ratehouse import warehouse
from ratehouse.databases.sql_text import literal
from ratehouse.errors import BadInput, suggestion
from ratehouse.intake.derivations import Ingredients, ingredients
from ratehouse.warehouse import Row
from ratehouse.warehouse.readings import stored_assumption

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
    "effective_date": "date",
}


def from_flags(
    connection: warehouse.Connection, pairs: list[str], vehicles: float, history: list[str], coverages: list[str]
) -> list[Line]:
    columns = quoted_columns(connection)
    known = list(dict.fromkeys([*columns, "effective_date"]))
    levels = {}
    for pair in pairs:
        name = max((each for each in known if pair.startswith(f"{each}=")), key=len, default=None)
        if name is None:
            raise BadInput(
                f'"{pair}" is not FACTOR=LEVEL.{suggestion(pair.split("=")[0], known)} The factors are '
                f"{', '.join(columns) or 'none'}."
            )
        levels[name] = unicodedata.normalize("NFC", pair[len(name) + 1 :].strip())
    if not 0 < vehicles < 1e9:
        raise BadInput("--vehicles must be a number above 0.")
    if history and coverages[1:]:
        raise BadInput("--history is of one coverage. Name one, or give the past years of each in --file.")
    day = None if "effective_date" in columns else levels.pop("effective_date", None)
    if day is not None and not _is_date(day):
        raise BadInput(f'effective_date: "{day}" is not a date, such as 2026-03-31.')
    line = {"vehicles": vehicles, "levels": levels, "effective_date": day}
    lines = [{"coverage": coverage, **line} for coverage in coverages] or [line]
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
        lines.append({"coverage": lines[0].get("coverage"), **past})
    return lines


def _is_date(text: str) -> bool:
    try:
        return date.fromisoformat(text).isoformat() == text
    except ValueError:
        return False


def named_coverages(connection: warehouse.Connection, given: str | Iterable[str] | None) -> list[str]:
    """Commas part several, unless they are in a coverage's own name."""
    known = warehouse.column(connection, "select coverage from tariff_terms")
    texts = [given] if isinstance(given, str) else list(given or [])
    names = (name for text in texts for name in ([text] if text in known else map(str.strip, text.split(","))))
    return list(dict.fromkeys(filter(None, names)))


def from_contract(connection: warehouse.Connection, contract: str, coverages: list[str]) -> list[Line]:
    chosen = f"contract_id = {literal(contract)}"
    chosen += f" and coverage in ({', '.join(map(literal, coverages))})" * bool(coverages)
    levels = ", ".join(
        f"{literal(name)}, cells.{column}" for name, column in warehouse.factor_columns(connection).items()
    )
    lines = warehouse.rows(
        connection,
        f"""
        select lines.* exclude (cell_id), json_object({levels}) as levels
        from (
            select contract_id, coverage, cell_id, vehicles, surcharge, columns('^(class|renewal_levels)$')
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
    priced = {line["coverage"] for line in lines if line["vehicles"] is not None}
    if lacking := [f" for {each}" for each in coverages if each not in priced] or [""] * (not priced):
        raise BadInput(f'No contract "{contract}" is in tariff_contracts{lacking[0]}.')
    for line in lines:
        # A vehicle renews at next year's ages, and an edit may split the level that it is in.
        values = line.pop("renewal_levels", None)
        line |= {"levels": json.loads(values or line["levels"]), "as_renewed" if values else "as_rated": True}
    return lines


def quoted_columns(connection: warehouse.Connection) -> list[str]:
    """As the macro of the same name."""
    return quoted_ingredients(connection).names


def quoted_ingredients(connection: warehouse.Connection) -> Ingredients:
    names = [*warehouse.factor_columns(connection), *surcharge_columns(connection)]
    return ingredients(stored_assumption(connection, "derived_factors"), names)


def surcharge_columns(connection: warehouse.Connection) -> list[str]:
    return warehouse.column(connection, "select distinct column_name from main_assumptions.surcharges order by all")
