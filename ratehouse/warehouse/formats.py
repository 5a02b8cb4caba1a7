"""Older warehouses, seen as today's. Temporary views supply what a format lacks, and the file is never changed."""

from ratehouse import warehouse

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
