"""The workbook: the rate tables, and a quoting sheet that reads them."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from ratehouse import warehouse
from ratehouse.errors import BadInput
from ratehouse.exports.quoting_sheet import write_quoting_sheet
from ratehouse.sql_text import literal

MOST_ROWS = 200_000
NUMBER_FORMATS = {
    "premium": "#,##0.00",
    "severity": "#,##0.00",
    "cost": "#,##0.00",
    "fee": "#,##0.00",
    "exposure": "#,##0.0",
    "vehicles": "#,##0.0",
}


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


def write_workbook(connection: warehouse.Connection, path: Path) -> None:
    sheets = {}
    for name, query in _queries(connection).items():
        result = connection.execute(f"from ({query}) limit {MOST_ROWS + 1}")
        sheets[name] = Sheet(name, [column[0] for column in result.description], result.fetchall())
    if len(sheets["Adjustments"].rows) > MOST_ROWS:
        raise BadInput(
            f"The tariff has over {MOST_ROWS:,} adjusted cells, too many for a workbook. Export to a folder instead."
        )

    # Text is never taken for a formula, a number or a link.
    with xlsxwriter.Workbook(
        str(path), {"strings_to_formulas": False, "strings_to_urls": False, "default_date_format": "yyyy-mm-dd"}
    ) as workbook:
        if sheets["Terms"].rows:
            write_quoting_sheet(workbook, connection, sheets)
        for sheet in sheets.values():
            if sheet.rows or (
                sheets["Terms"].rows and sheet.name in ("Levels", "Adjustments", "Development", "Relativities")
            ):
                _write_table(workbook, sheet)


def _queries(connection: warehouse.Connection) -> dict[str, str]:
    factors = warehouse.factor_columns(connection)
    # Formulas look rows up by number, since a spreadsheet's own matching ignores case and takes * for a pattern.
    coverages = "(select coverage, row_number() over (order by coverage) as coverage_number from tariff_terms)"
    levels = """(
        select factor, level, row_number() over (order by factor, min(band_start), level) as level_number
        from relativities group by factor, level
    )"""
    adjusted = [name for name in factors if name in warehouse.list_setting(connection, "factors")]
    key = " || '-' || ".join(
        ["'k' || coverage_number", *(f"level_{number}.level_number" for number in range(len(adjusted)))]
    )
    joins = " ".join(
        (
            f"inner join {levels} as level_{number} on level_{number}.factor = {literal(name)} "
            f"and level_{number}.level = cells.{factors[name]}"
        )
        for number, name in enumerate(adjusted)
    )
    return {
        "Relativities": f"""
            select coverage, factor, level,
                max(relativity) filter (where target = 'frequency') as frequency_relativity,
                max(relativity) filter (where target = 'severity') as severity_relativity,
                max(exposure) as exposure, max(claim_count) as claim_count,
                string_agg(target || ': ' || note, '; '
                order by target) filter (where note <> 'not in the model') as note
            from relativities inner join {levels} using (factor, level)
            group by coverage, factor, level, level_number order by coverage, level_number
        """,
        "Cells": (
            "select * exclude (cell_id, expected_count, expected_cost) from tariff_cells order by coverage, cell_id"
        ),
        "Contracts": "from tariff_contracts order by contract_id, coverage",
        "Terms": f"""
            select terms.*, rules.k, coalesce(rules.collective, 1) as collective, coalesce(rules.discount, 1)
                as discount,
                coalesce(rules.power, 0) as power, rules.pivot_frequency, (select max(last_year)
                from contracts) as last_year,
                costs.k as severity_k, coalesce(costs.collective, 1) as severity_collective
            from tariff_terms as terms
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
        "Levels": f"select factor, level from {levels} order by level_number",
        "Adjustments": f"""
            select distinct {key} as lookup_key, cells.frequency_adjustment
            from tariff_cells as cells inner join {coverages} using (coverage) {joins}
            where cells.frequency_adjustment <> 1 order by all
        """,
        "Development": (
            "select coverage, coverage_number, year, count_factor from year_development "
            f"inner join {coverages} using (coverage) order by all"
        ),
    }


def _write_table(workbook: Any, sheet: Sheet) -> None:
    page = workbook.add_worksheet(sheet.name)
    header = {"bold": True, "font_color": "white", "bg_color": "#1f4e79", "indent": 1}
    rows = sheet.rows[:MOST_ROWS]
    for number, name in enumerate(sheet.headers):
        sample = [row[number] for row in rows[:500] if row[number] is not None]
        is_text = not sample or isinstance(sample[0], str)
        style = workbook.add_format({"indent": 1} if is_text else {})
        width = max([len(str(each)) for each in sample if isinstance(each, str)] + [len(name), 9])
        if sample and isinstance(sample[0], float):
            pattern = NUMBER_FORMATS.get(name.split("_")[-1], "#,##0" if max(map(abs, sample)) > 1000 else "0.0000")
            style = workbook.add_format({"num_format": pattern})
        page.set_column(number, number, min(width + 5, 140), style)
        page.write_string(0, number, name, workbook.add_format(header | {"align": "left" if is_text else "right"}))
    for position, row in enumerate(rows, 1):
        for number, value in enumerate(row):
            # `write` would still take {=...} for an array formula.
            (page.write_string if isinstance(value, str) else page.write)(position, number, value)
    if len(sheet.rows) > MOST_ROWS:
        page.write_string(MOST_ROWS + 1, 0, f"Cut at {MOST_ROWS:,} rows. An export to a folder has them all.")
    page.freeze_panes(1, 0)
    page.autofilter(0, 0, len(rows), len(sheet.headers) - 1)
    page.set_landscape()
    page.fit_to_pages(1, 0)
    page.repeat_rows(0)
