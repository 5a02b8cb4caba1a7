"""Older warehouses, seen as today's. Temporary views supply what a format lacks, and the file is never changed."""

from ratehouse import warehouse
from ratehouse.books import project
from ratehouse.books.macros import macro
from ratehouse.warehouse.readings import stored_assumption

# Format 1 has relativities by level or band, and an adjustment by cell.
FORMAT_1_RATE_TABLES = """
    create temp view rate_tables as
    select
        coverage, target, factor as term, factor, level, exposure, relativity, note,
        lower_bound as relativity_lower, upper_bound as relativity_upper,
        row_number() over (
            partition by coverage, target, factor
            order by band_start, regexp_replace(level, '[0-9.]+', ''),
                try_cast(regexp_extract(level, '[0-9.]+') as double), level
        ) as position,
        null::double as lower_bound, null::double as upper_bound, null::text as second_factor,
        null::text as second_level, null::double as second_lower_bound, null::double as second_upper_bound,
        null::bigint as second_position, null::double as latitude, null::double as longitude
    from relativities
    qualify bool_or(note is distinct from 'not in the model') over (partition by coverage, target, factor)
    union all by name
    select
        coverage, 'frequency' as target, 'cell adjustment' as term, 'cell_id' as factor, cell_id::text as level,
        cell_id as position, exposure, frequency_adjustment as relativity
    from tariff_cells where frequency_adjustment <> 1
"""


def checks_its_prices(connection: warehouse.Connection) -> bool:
    """A warehouse that does also has `excess_relativity`, and quotes a newcomer at a coefficient of 1."""
    return warehouse.has_table(connection, "price_checks")


def present_as_current(connection: warehouse.Connection) -> None:
    if warehouse.format_version(connection) == 1:
        connection.execute(FORMAT_1_RATE_TABLES)


def is_selected(connection: warehouse.Connection) -> bool:
    """Whether it was built with edits or targets."""
    return any(stored_assumption(connection, name) for name in ("tariff_edits", "rate_targets"))


def supply_later_tables(connection: warehouse.Connection) -> None:
    """The macros read these, and an older warehouse has none of their rows."""
    sides = "".join(f", null::{kind} as {name}" for name, kind in macro("side_columns")().items())
    tables = {
        name: ", ".join(f'null::text as "{column}"' for column in spec["columns"])
        for name, spec in project.schema()["assumptions"].items()
    }
    tables["selected_rates"] = (
        f"'' as coverage, '' as term, 1 as exposure, 1 as relativity, 1 as technical_relativity{sides}"
    )
    for name, columns in tables.items():
        if not warehouse.has_table(connection, name):
            connection.execute(f"create or replace temp view {name} as select {columns} where false")
