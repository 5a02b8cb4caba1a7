"""From the text of `raw` to typed columns. A cell that does not fit is named in `intake_error`."""

import duckdb

from ratehouse.intake.dates import read_dates
from ratehouse.intake.layout import Layout
from ratehouse.intake.numbers import read_numbers
from ratehouse.intake.readings import unless_missing
from ratehouse.settings import Settings
from ratehouse.sql_text import identifier, literal

TYPE_WORDS = {"number": "a number", "integer": "a whole number", "date": "a date", "boolean": "yes or no"}
YES = "('true', 't', 'yes', 'y', 'oui', 'o', 'vrai', 'ja', 'wahr', 'x', '1', '1.0')"
NO = "('false', 'f', 'no', 'n', 'non', 'faux', 'nein', 'falsch', '0', '0.0')"


def as_boolean(text: str) -> str:
    return f"case when lower({text}) in {YES} then true when lower({text}) in {NO} then false end"


def text_column(name: str, layout: Layout) -> str:
    # Read as a name, NA would make one vehicle of all the unnamed ones.
    return (
        unless_missing(identifier(name))
        if name == "vehicle_id" or layout.types.get(name) == "code"
        else identifier(name)
    )


def converted(
    connection: duckdb.DuckDBPyConnection,
    label: str,
    names: list[str],
    layout: Layout,
    settings: Settings,
    point_is_decimal: bool,
) -> tuple[str, list[str]]:
    """A query of the typed rows, in order, and notes on the formats found."""
    connection.execute("create or replace table numbered as select row_number() over () as row_number, * from raw")
    connection.execute("create or replace view raw as from numbered")
    types = {name: layout.types.get(name, "text") for name in names}
    if "origin" in types and layout.may_be_wide and _origins_are_dates(connection):
        types["origin"] = "date"
    numbers, dates = ([name for name in names if types[name] in kinds] for kinds in (("number", "integer"), ("date",)))
    readings = (
        read_numbers(connection, label, numbers, settings.get("decimal_mark"), point_is_decimal) if numbers else {}
    )
    readings |= read_dates(connection, label, dates, settings) if dates else {}
    readings |= {name: (as_boolean(identifier(name)), "") for name in names if types[name] == "boolean"}

    values, checks, columns = [], [], []
    for number, name in enumerate(names):
        if name not in readings:
            text = (
                r"regexp_replace(origin, '^([QqTtHhSs]\d)[ -/]?(\d{4})$', '\2\1')"
                if name == "origin"
                else text_column(name, layout)
            )
            columns.append(f"{text} as {identifier(name)}")
            continue
        sql, words = readings[name]
        value = f"row_number_{number}"
        values.append(f"{sql} as {value}")
        fits = {"number": f"abs({value}) < 1e15", "integer": f"abs({value}) < 1e15 and {value} % 1 = 0"}.get(
            types[name], f"{value} is not null"
        )
        cause = f'" is not {TYPE_WORDS[types[name]]}' + (f" (this column {words})" if words else "")
        checks.append(
            f"when {unless_missing(identifier(name))} is not null and not coalesce({fits}, false) "
            f"""then {literal(f'{name}: "')} || {identifier(name)} || {literal(cause)}"""
        )
        columns.append(
            f"case when {fits} then {value}{'::bigint' * (types[name] == 'integer')} end as {identifier(name)}"
        )
    error = f"case when intake_error is not null then intake_error {' '.join(checks)} end"
    as_it_came = ", ".join(f"{literal(name)}, {identifier(name)}" for name in names)
    query = f"""
        select {", ".join(columns)}, {error} as intake_error, json_object({as_it_came})::text as source_row
        from (select raw.*, {", ".join(values or ["1 as row_number_"])} from raw) as raw order by row_number
    """
    return query, [
        f"{name} {words}" for name, (_, words) in readings.items() if words not in ("", "has decimal points")
    ]


def _origins_are_dates(connection: duckdb.DuckDBPyConnection) -> bool:
    pattern = r"^\d\d?[-/.]\d\d?[-/.]\d\d|^\d\d?\W*\pL{3}|^\d{5}$|^\d{4}/\d+/|^\d{8}$"
    return bool(connection.execute(f"select bool_or(regexp_matches(origin, '{pattern}')) from raw").fetchall()[0][0])
