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
READ_BY_FORMULAS = ("Relativities", "Pairs", "Terms", "Levels", "Adjustments", "Development")
NUMBERING = """
    create temp view numbered_coverages as
    select coverage, row_number() over (order by coverage) as coverage_number from tariff_terms;

    create temp table numbered_levels as
    select
        factor, level, row_number() over (order by factor, min(position), min(band_start), level) as level_number,
        dense_rank() over (order by factor) as factor_number,
        min(rates.lower_bound) as lower_bound, min(rates.upper_bound) as upper_bound
    from relativities
    left join (from rate_tables where second_factor is null) as rates using (coverage, target, factor, level)
    group by factor, level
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


def read_sheets(connection: warehouse.Connection) -> dict[str, Sheet]:
    connection.execute(NUMBERING)
    return _read(connection, _queries(connection))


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
    excess = "rates.excess_relativity" if is_current else "1"
    checks = {"PriceChecks": "from price_checks order by not is_alert, coverage, factor, level"} if is_current else {}
    return {
        "Relativities": f"""
            select coverage, factor, level,
                coalesce(max(rates.relativity) filter (where target = 'frequency'), 1) as frequency_relativity,
                coalesce(max(rates.relativity) filter (where target = 'severity'), 1) as severity_relativity,
                max(relativities.exposure) as exposure, max(claim_count) as claim_count,
                string_agg(target || ': ' || relativities.note, '; ' order by target)
                    filter (where relativities.note <> 'not in the model') as note,
                coverage_number, level_number,
                coalesce(max({excess}) filter (where target = 'severity'), 1) as excess_relativity
            from relativities
            inner join numbered_levels using (factor, level)
            inner join numbered_coverages using (coverage)
            left join (from rate_tables where second_factor is null and term <> 'cell adjustment') as rates
                using (coverage, target, factor, level)
            group by all order by coverage, level_number
        """,
        "Pairs": f"""
            select coverage, target, factor, level, second_factor, second_level, relativity, exposure,
                coverage_number, first_level_number, last_level_number,
                second_first_level_number, second_last_level_number
            from rate_tables
            inner join numbered_coverages using (coverage)
            inner join ({_side("")}) using (coverage, target, term, level)
            inner join ({_side("second_")}) using (coverage, target, term, second_level)
            order by coverage, target, term, position, second_position
        """,
        "Cells": (
            "select * exclude (cell_id, expected_count, expected_cost) from tariff_cells order by coverage, cell_id"
        ),
        "Contracts": "from tariff_contracts order by contract_id, coverage",
        "Terms": f"""
            select terms.*, rules.k, coalesce(rules.collective, 1) as collective,
                coalesce(rules.discount, 1) as discount, coalesce(rules.power, 0) as power, rules.pivot_frequency,
                coalesce((select max(last_year) from credibility_parameters), (select max(last_year) from contracts))
                    as last_year,
                costs.k as severity_k, coalesce(costs.collective, 1) as severity_collective, coverage_number,
                (select coalesce(max({excess}), 1) from rate_tables as rates
                where rates.coverage = terms.coverage and target = 'severity' and term = 'base') as excess_relativity
            from tariff_terms as terms
            inner join numbered_coverages on terms.coverage = numbered_coverages.coverage
            left join credibility_parameters as rules on terms.coverage = rules.coverage
                and terms.credibility_method = rules.method
            left join credibility_parameters as costs on terms.coverage = costs.coverage and costs.method = 'severity'
                and {warehouse.setting(connection, "severity_credibility") == "True"}
            order by terms.coverage
        """,
        "BonusMalus": """
            select coverage, years, claims, coefficient, commercial_coefficient from bonus_malus_coefficients
            where law = 'negative_binomial' and method = 'maximum_likelihood' order by all
        """,
        "Reserves": "from reserve_totals order by triangle, method",
        "Notes": "from build_notes order by all",
        **checks,
        "Levels": _levels(connection),
        "Adjustments": _adjustments(connection),
        "Development": """
            select coverage, coverage_number, year, count_factor
            from year_development inner join numbered_coverages using (coverage) order by all
        """,
    }


def _side(prefix: str) -> str:
    """The run of level numbers that each row, or each column, of a pair holds."""
    return f"""
        with sides as (
            select distinct coverage, target, term, {prefix}factor as factor, {prefix}level as level,
                {prefix}lower_bound as low, {prefix}upper_bound as high
            from rate_tables where second_factor is not null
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


def _levels(connection: warehouse.Connection) -> str:
    """Each level by its name, with the numbers that it holds, and then the other names and ranges that lead to one."""
    columns = "factor, level, lower_bound, upper_bound, factor_number, level_number"
    if not warehouse.has_table(connection, "level_lookup"):
        return f"select {columns} from numbered_levels order by level_number"
    return """
        with lookup as (
            select factor, name, level, lookup.lower_bound, lookup.upper_bound, factor_number, level_number,
                row_number() over (partition by level_number, name order by lookup.lower_bound) = 1 as is_first
            from main_internal.level_lookup as lookup inner join numbered_levels using (factor, level)
        ),
        names as (select *, name = level as is_own from lookup where name is not null),
        ranges as (select *, is_first as is_own from lookup where name is null)
        select
            coalesce(names.factor, ranges.factor) as factor, names.name as level,
            ranges.lower_bound, ranges.upper_bound,
            coalesce(names.factor_number, ranges.factor_number) as factor_number,
            coalesce(names.level_number, ranges.level_number) as level_number
        from names full join ranges on names.level_number = ranges.level_number and names.is_own and ranges.is_own
        order by 5, names.is_own desc, 6, 2
    """


def _adjustments(connection: warehouse.Connection) -> str:
    factors = warehouse.factor_columns(connection)
    adjusted = warehouse.list_setting(connection, "factors")
    key = " || '-' || ".join(["'k' || coverage_number", *(f"level_{n}.level_number" for n in range(len(adjusted)))])
    joins = " ".join(
        f"inner join numbered_levels as level_{number} on level_{number}.factor = {literal(name)} "
        f"and level_{number}.level = cells.{factors[name]}"
        for number, name in enumerate(adjusted)
    )
    return f"""
        select distinct {key} as lookup_key, rates.relativity as frequency_adjustment
        from rate_tables as rates
        inner join numbered_coverages on rates.coverage = numbered_coverages.coverage
        inner join tariff_cells as cells on rates.coverage = cells.coverage and rates.position = cells.cell_id {joins}
        where rates.term = 'cell adjustment' and rates.relativity <> 1 order by all
    """
