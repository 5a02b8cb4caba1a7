"""The workbook's tables.

Formulas find a row by the numbers that it carries, never by where it stands, so a sheet can be sorted or filtered.
They use numbers because a spreadsheet's own matching ignores case and takes * for a pattern.
"""

from dataclasses import dataclass
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from ratehouse import warehouse
from ratehouse.databases.sql_text import literal
from ratehouse.warehouse import formats

MOST_ROWS = 200_000
READ_BY_FORMULAS = ("Relativities", "Pairs", "Terms", "Levels", "Adjustments", "Development", "Edits", "Steps")
NUMBERING = """
    create temp view numbered_coverages as
    select coverage, row_number() over (order by coverage) as coverage_number from tariff_terms;

    create temp table numbered_levels as
    select
        factor, level, row_number() over (order by factor, min(position), min(band_start), level) as level_number,
        dense_rank() over (order by factor) as factor_number,
        min(rates.lower_bound) as lower_bound, min(rates.upper_bound) as upper_bound
    from relativities
    left join (from tariff_part_rates where second_factor is null) as rates using (coverage, target, factor, level)
    group by factor, level
"""

# Each level by its name, with the numbers that it holds, and then the other names and ranges that lead to one.
LEVELS = """
    with lookup as (
        select factor, name, code, level, lookup.lower_bound, lookup.upper_bound, factor_number, level_number,
            row_number() over (partition by level_number, name, code order by lookup.lower_bound) = 1 as is_first
        from tariff_part_lookup as lookup inner join numbered_levels using (factor, level)
    ),
    names as (select *, name = level as is_own from lookup where name is not null),
    ranges as (select *, is_first as is_own from lookup where coalesce(name, code) is null),
    codes as (select * from lookup where code is not null)
    select
        coalesce(names.factor, ranges.factor, codes.factor) as factor, names.name as level,
        ranges.lower_bound, ranges.upper_bound,
        coalesce(names.factor_number, ranges.factor_number, codes.factor_number) as factor_number,
        coalesce(names.level_number, ranges.level_number, codes.level_number) as level_number, codes.code
    from names
    full join ranges on names.level_number = ranges.level_number and names.is_own and ranges.is_own
    full join codes on names.level_number = codes.level_number and names.name = codes.code
    order by 5, names.is_own desc nulls last, 6, 2, 7, 3
"""

# It stands for an open end. No number that is read is so large.
FAR = "1e16"
STEPS = f"""
    select factor, level, level_number, coalesce(lower_bound, -{FAR}) as low, coalesce(upper_bound, {FAR}) as high
    from numbered_levels
    where coalesce(lower_bound, upper_bound) is not null and exists (from tariff_part_edits) order by level_number
"""


@dataclass(frozen=True)
class Sheet:
    name: str
    headers: list[str]
    rows: list[tuple[Any, ...]]

    def range(self, header: str) -> str:
        letter = xl_col_to_name(self.headers.index(header))
        return f"{self.name}!${letter}$2:${letter}${max(len(self.rows), 1) + 1}"

    def values(self, header: str) -> list[Any]:
        return [row[self.headers.index(header)] for row in self.rows]


def read_sheets(connection: warehouse.Connection, only_for_formulas: bool) -> dict[str, Sheet]:
    connection.execute(NUMBERING)
    queries = _queries(connection)
    return _read(connection, {name: queries[name] for name in READ_BY_FORMULAS} if only_for_formulas else queries)


def read_monitoring_sheets(connection: warehouse.Connection) -> dict[str, Sheet]:
    names = ("totals", "alerts", "levels", "lift", "drift")
    queries = {name.capitalize(): f"from monitoring_{name} order by all" for name in names}
    return _read(connection, queries | {"Notes": "from build_notes order by all"})


def _read(connection: warehouse.Connection, queries: dict[str, str]) -> dict[str, Sheet]:
    sheets = {}
    for name, query in queries.items():
        result = connection.execute(f"from ({query}) limit {MOST_ROWS + 1}")
        sheets[name] = Sheet(name, [column[0] for column in result.description], result.fetchall())
    return sheets


def _queries(connection: warehouse.Connection) -> dict[str, str]:
    is_current = formats.checks_its_prices(connection)
    checks = {"PriceChecks": "from price_checks order by not is_alert, coverage, factor, level"} if is_current else {}
    sold = "from selected_rates order by coverage, factor is not null, term, position, second_position, third_position"
    return {
        **({"SelectedRates": sold} if formats.is_selected(connection) else {}),
        "Relativities": """
            select coverage, factor, level,
                coalesce(max(rates.relativity) filter (where target = 'frequency'), 1) as frequency_relativity,
                coalesce(product(rates.relativity) filter (where target <> 'frequency'), 1) as severity_relativity,
                max(relativities.exposure) as exposure, max(claim_count) as claim_count,
                string_agg(target || ': ' || relativities.note, '; ' order by target)
                    filter (where rates.term is not null or relativities.fitted_relativity <> 1) as note,
                coverage_number, level_number,
                coalesce(max(rates.excess_relativity) filter (where target = 'severity'), 1) as excess_relativity,
                count(rates.term) > 0 as is_rated
            from relativities
            inner join numbered_levels using (factor, level)
            inner join numbered_coverages using (coverage)
            left join (from tariff_part_rates where second_factor is null and term <> 'cell adjustment') as rates
                using (coverage, target, factor, level)
            group by all order by coverage, level_number
        """,
        "Pairs": f"""
            select coverage, target, factor, level, second_factor, second_level, relativity, exposure,
                coverage_number, first_level_number, last_level_number,
                second_first_level_number, second_last_level_number, third_factor, third_level,
                coalesce(third_first_level_number, first_level_number) as third_first_level_number,
                coalesce(third_last_level_number, last_level_number) as third_last_level_number
            from tariff_part_rates
            inner join numbered_coverages using (coverage)
            inner join ({_side("")}) using (coverage, target, term, level)
            inner join ({_side("second_")}) using (coverage, target, term, second_level)
            left join ({_side("third_")}) using (coverage, target, term, third_level)
            order by coverage, target, term, position, second_position, third_position
        """,
        "Cells": (
            "select * exclude (cell_id, expected_count, expected_cost) from tariff_cells order by coverage, cell_id"
        ),
        "Contracts": "from tariff_contracts order by contract_id, coverage",
        "Terms": """
            select terms.*, coverage_number, (
                select coalesce(max(excess_relativity), 1) from tariff_part_rates as rates
                where rates.coverage = terms.coverage and target = 'severity' and term = 'base'
            ) as excess_relativity
            from tariff_part_terms as terms inner join numbered_coverages using (coverage) order by coverage
        """,
        "BonusMalus": """
            select coverage, years, claims, coefficient, commercial_coefficient from bonus_malus_coefficients
            where law = 'negative_binomial' and method = 'maximum_likelihood' order by all
        """,
        "Reserves": "from reserve_totals order by triangle, method",
        "Notes": "from build_notes order by all",
        **checks,
        "Levels": LEVELS,
        "Adjustments": _adjustments(connection),
        "Edits": _edits(),
        "Steps": STEPS,
        "Development": """
            select coverage, coverage_number, year, count_factor
            from tariff_part_late_reports inner join numbered_coverages using (coverage) order by all
        """,
    }


def _side(prefix: str) -> str:
    """The run of level numbers that each level of one side of a pair or a triple holds."""
    return f"""
        with sides as (
            select distinct coverage, target, term, {prefix}factor as factor, {prefix}level as level,
                {prefix}lower_bound as low, {prefix}upper_bound as high
            from tariff_part_rates where second_factor is not null
        )
        select coverage, target, term, level as {prefix}level,
            min(level_number) as {prefix}first_level_number, max(level_number) as {prefix}last_level_number
        from (
            select sides.*, level_number from sides inner join numbered_levels using (factor, level)
            where coalesce(low, high) is null
            union all
            select sides.*, level_number from sides inner join numbered_levels using (factor)
            where coalesce(low, high) is not null and coalesce(lower_bound, upper_bound) is not null
                and coalesce(lower_bound, '-inf') >= coalesce(low, '-inf')
                and coalesce(upper_bound, 'inf') <= coalesce(high, 'inf')
        )
        group by all
    """


def _edits() -> str:
    """Each side has the level numbers that it touches, and its numbers. A side that a term lacks repeats the first."""
    sides, columns = [], []
    for prefix in warehouse.PREFIXES:
        sides.append(f"""
            left join (
                select
                    sides.factor, sides.level, sides.low, sides.high,
                    min(level_number) as first_level_number, max(level_number) as last_level_number
                from (
                    select distinct {prefix}factor as factor, {prefix}level as level,
                        coalesce({prefix}lower_bound, -{FAR}) as low, coalesce({prefix}upper_bound, {FAR}) as high
                    from tariff_part_edits
                ) as sides
                inner join numbered_levels as levels
                    on sides.factor = levels.factor and if(
                        low = -{FAR} and high = {FAR}, sides.level = levels.level,
                        coalesce(lower_bound, upper_bound) is not null
                        and coalesce(lower_bound, -{FAR}) < high and coalesce(upper_bound, {FAR}) > low
                    )
                group by all
            ) as {prefix}side
                on {prefix}side.factor = edits.{prefix}factor and {prefix}side.level = edits.{prefix}level
                and {prefix}side.low = coalesce(edits.{prefix}lower_bound, -{FAR})
                and {prefix}side.high = coalesce(edits.{prefix}upper_bound, {FAR})
        """)
        columns += [
            f"coalesce({prefix}side.{name}, side.{name}) as {prefix}{name}"
            for name in ("first_level_number", "last_level_number", "low", "high")
        ]
    return f"""
        select coverage, term, edits.level, second_level, third_level, multiplier, coverage_number, {", ".join(columns)}
        from tariff_part_edits as edits inner join numbered_coverages using (coverage) {" ".join(sides)}
        where position > 0 order by coverage, term, position, second_position, third_position
    """


def _adjustments(connection: warehouse.Connection) -> str:
    factors = warehouse.list_setting(connection, "factors")
    key = " || '-' || ".join(["'k' || coverage_number", *(f"own_{n}.level_number" for n in range(len(factors)))])
    joins = " ".join(
        f"inner join numbered_levels as own_{number} on own_{number}.factor = {literal(name)} "
        f"and own_{number}.level = cells.level_{number + 1}"
        for number, name in enumerate(factors)
    )
    return f"""
        select {key} as lookup_key, rates.relativity as frequency_adjustment
        from tariff_part_adjusted_cells as cells
        inner join numbered_coverages using (coverage)
        inner join tariff_part_rates as rates on cells.coverage = rates.coverage and cells.cell_id = rates.position
        {joins}
        where rates.term = 'cell adjustment' and rates.relativity <> 1 order by all
    """
