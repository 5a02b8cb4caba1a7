"""A triangle as a spreadsheet shows it: origins down, ages across."""

import duckdb

from ratehouse.databases.sql_text import identifier, literal
from ratehouse.errors import BadInput
from ratehouse.intake.grids import as_age
from ratehouse.intake.layout import Layout, header_key
from ratehouse.intake.readings import unless_missing
from ratehouse_udfs.words import counted


def is_wide(names: list[str]) -> bool:
    is_long = {"cumulative", "incremental"} & set(names) or {"age", "valuation_date", "development"} & set(names[1:])
    return not is_long and sum(bool(as_age(name)) for name in names) > 1


def unpivot(
    connection: duckdb.DuckDBPyConnection, label: str, names: list[str], values: str, layout: Layout
) -> tuple[list[str], str]:
    """Replaces `raw` by one row a cell. Returns its names, and how the headers were read."""
    found = {name: match for name in names if (match := as_age(name))}
    numbers = {name: int(match[1]) for name, match in found.items()}
    before_origin = names[: names.index("origin")] if "origin" in names else []
    kept = [
        name
        for name in names
        if name in ("triangle", "premium", *before_origin) or header_key(name) in layout.also_read
    ]
    others = [name for name in names if name not in numbers and name not in kept]
    if not others:
        raise BadInput(f"{label}: a wide triangle needs a column of origins before its ages.")
    origin = identifier("origin" if "origin" in names else others[0])
    unused = [name for name in others if identifier(name) != origin]
    for name in unused:
        if names.index(name) < max(map(names.index, numbers)):
            raise BadInput(
                f'{label}, column {names.index(name) + 1}: "{name}" is not an age. Mend its header, or remove it.'
            )
    first = min(numbers.values())
    if first > 1900:
        column, reading, cells = (
            "valuation_date",
            "calendar years",
            {
                name: f"{year}{'' if _has_split_years(connection, origin) else '-12-31'}"
                for name, year in numbers.items()
            },
        )
    elif (
        sorted(numbers.values()) == list(range(first, first + len(numbers)))
        and first <= 1
        and not any(match[2] for match in found.values())
    ):
        months = 12 if _has_split_years(connection, origin) else _period_months(connection, origin)
        column, reading = "age", f"periods of {counted(months, 'month')}"
        cells = {name: str((number - first + 1) * months) for name, number in numbers.items()}
    else:
        column, reading, cells = "age", "ages in months", {name: str(number) for name, number in numbers.items()}
    pairs = ", ".join(
        f"{{'position': {literal(position)}, 'amount': {identifier(name)}}}" for name, position in cells.items()
    )
    connection.execute(f"""
        create or replace table cells as
        select * exclude (cell), cell.position as {column}, cell.amount as {values}
        from (select {"".join(f"{identifier(name)}, " for name in kept)}{origin} as origin, intake_error,
            unnest([{pairs}]) as cell from raw)
        where {unless_missing("cell.amount")} <> '-';
        create or replace view raw as from cells
    """)
    note = f"a wide triangle of {values} values, whose columns are {reading}" + "".join(
        f'; "{name}" is not used' for name in unused
    )
    return [*kept, "origin", column, values], note


def _period_months(connection: duckdb.DuckDBPyConnection, origin: str) -> int:
    # Years that all end at 02 or at 04 number their halves or their quarters.
    (parts,) = connection.execute(rf"""
        select max(right({origin}, 1)) from raw
        having bool_and(regexp_full_match({origin}, '\d{{4}}([-/.]0?|0)[1-4]'))
            and count(distinct left({origin}, 4)) > 1 and bool_or({origin} like '%2')
    """).fetchone() or [None]
    if parts in ("2", "4"):
        return 12 // int(parts)
    (months,) = connection.execute(rf"""
        select min(case
            when regexp_matches({origin}, '(?i)(\b|\d)[QT][1-4]')
                then 3 when regexp_matches({origin}, '(?i)(\b|\d)[HS][12]') then 6
            when regexp_matches({origin}, '^\d{{4}}[-M/]?(02|03|05|06|08|09|11|12)') then 1
            when regexp_matches({origin}, '^\d{{4}}[-M/]?(04|10)')
                then 3 when regexp_matches({origin}, '^\d{{4}}[-M/]?07') then 6
            else 12 end)
        from raw
    """).fetchall()[0]
    return int(months or 12)


def _has_split_years(connection: duckdb.DuckDBPyConnection, origin: str) -> bool:
    (is_split,) = connection.execute(rf"""
        select bool_and(regexp_matches({origin}, '^\d{{4}} ?[-/] ?\d\d(\d\d)?$')
            and try_cast(right({origin}, 2) as int) = (try_cast(left({origin}, 4) as int) + 1) % 100)
        from raw
    """).fetchall()[0]
    return bool(is_split)
