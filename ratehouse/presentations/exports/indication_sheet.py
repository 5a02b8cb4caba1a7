"""The rate indication as live formulas, in a block for each coverage. A test holds it to the tables."""

from dataclasses import dataclass

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_col_to_name

from ratehouse import warehouse
from ratehouse.databases.sql_text import literal
from ratehouse.warehouse import Row

MONEY, FACTOR, SHARE, CHANGE = "#,##0", "0.0000", "0.0%", "+0.0%;-0.0%;0.0%"
INPUT = {"bg_color": "#fff6d6", "border": 1, "border_color": "#d9d9d9"}
HEADER = {"bold": True, "font_color": "white", "bg_color": "#1f4e79"}


@dataclass(frozen=True)
class Line:
    label: str
    column: str
    number_format: str
    formula: str = ""
    """`{name}` is another line's cell, and `{name_by_year}` is its whole row. Without a formula, it is an input."""


BY_YEAR = [
    Line("Vehicle-years", "exposure", MONEY),
    Line("Claims", "claim_count", MONEY),
    Line("Earned premium", "earned_premium", MONEY),
    Line("On-level factor", "on_level_factor", FACTOR),
    Line("On-level premium", "on_level_premium", MONEY, "{earned_premium}*{on_level_factor}"),
    Line("Years of trend", "trend_years", "0.00"),
    Line("Premium trend factor", "premium_trend_factor", FACTOR, "(1+{premium_trend})^{trend_years}"),
    Line("Projected premium", "projected_premium", MONEY, "{on_level_premium}*{premium_trend_factor}"),
    Line("Reported cost", "reported_cost", MONEY),
    Line("Cost above the cap", "excess_cost", MONEY),
    Line("Capped cost", "capped_cost", MONEY, "{reported_cost}-{excess_cost}"),
    Line("Development factor", "development_factor", FACTOR),
    Line("Loss trend factor", "loss_trend_factor", FACTOR),
    Line("Excess load", "excess_load", FACTOR),
    Line(
        "Projected cost",
        "projected_cost",
        MONEY,
        "{capped_cost}*{development_factor}*{loss_trend_factor}*{excess_load}*(1+{claims_handling})",
    ),
    Line("Loss ratio", "loss_ratio", SHARE, "{projected_cost}/{projected_premium}"),
    Line("Weight, if not by premium", "given_weight", SHARE),
    Line(
        "Weight",
        "weight",
        SHARE,
        "IF(SUM({given_weight_by_year})>0,{given_weight}/SUM({given_weight_by_year}),"
        "{projected_premium}/SUM({projected_premium_by_year}))",
    ),
]
OVERALL = [
    Line("Premium trend, a year", "premium_trend", SHARE),
    Line("Claims handling", "claims_handling", SHARE),
    Line("Fixed cost per vehicle-year", "fixed_cost", "#,##0.00"),
    Line("Variable expenses and commission", "variable_expense_ratio", SHARE),
    Line("Profit", "profit", SHARE),
    Line("Claims for full credibility", "full_credibility_claims", MONEY),
    Line("Years since the last change", "years_since_change", "0.00"),
    Line("Loss trend over those years", "loss_growth", FACTOR),
    Line("Weighted loss ratio", "weighted_loss_ratio", SHARE, "SUMPRODUCT({weight_by_year},{loss_ratio_by_year})"),
    Line(
        "Fixed expense ratio",
        "fixed_expense_ratio",
        SHARE,
        '{fixed_cost}*SUMIF({weight_by_year},">0",{exposure_by_year})'
        '/SUMIF({weight_by_year},">0",{projected_premium_by_year})',
    ),
    Line(
        "Indicated change",
        "indicated_change",
        CHANGE,
        "({weighted_loss_ratio}+{fixed_expense_ratio})/(1-{variable_expense_ratio}-{profit})-1",
    ),
    Line(
        "Credibility",
        "credibility",
        SHARE,
        'MIN(1,SQRT(SUMIF({weight_by_year},">0",{claim_count_by_year})/{full_credibility_claims}))',
    ),
    Line("Complement", "complement", CHANGE, "{loss_growth}/(1+{premium_trend})^{years_since_change}-1"),
    Line(
        "Weighted change", "weighted_change", CHANGE, "{credibility}*{indicated_change}+(1-{credibility})*{complement}"
    ),
]
BLOCK_ROWS = len(BY_YEAR) + len(OVERALL) + 4


def write_indication(workbook: Workbook, connection: warehouse.Connection) -> None:
    if not warehouse.has_table(connection, "rate_indications"):
        return
    if not (coverages := _overall_rows(connection)):
        return
    page = workbook.add_worksheet("Indication")
    page.hide_gridlines(2)
    page.set_column(0, 0, 36)
    page.set_column(1, 200, 14)
    title = workbook.add_format({"bold": True, "font_size": 15, "font_color": "#1f4e79"})
    page.write_string("A1", f"Rate indication, from {coverages[0]['effective_date']}", title)
    page.write_string("A2", "Change a yellow cell to see what it does. Nothing here changes the tariff.")

    def write(line: Line, cell: str, value: float | None, cells: dict[str, str]) -> None:
        look = {"bold": line.column.endswith("_change")} if line.formula else INPUT
        style = workbook.add_format({"num_format": line.number_format, **look})
        if line.formula:
            page.write_formula(cell, "=" + line.formula.format(**cells), style, value)
        else:
            page.write(cell, value, style)

    for number, overall in enumerate(coverages):
        top, years = 4 + number * BLOCK_ROWS, _year_rows(connection, overall["coverage"])
        letters = [xl_col_to_name(position) for position in range(1, len(years) + 1)]
        rows = {line.column: top + 1 + position + (line in OVERALL) for position, line in enumerate(BY_YEAR + OVERALL)}
        fixed = {line.column: f"$B${rows[line.column]}" for line in OVERALL}
        fixed |= {f"{name}_by_year": f"$B${row}:${letters[-1]}${row}" for name, row in rows.items()}
        page.write_string(f"A{top}", overall["coverage"], workbook.add_format(HEADER))
        for line in BY_YEAR + OVERALL:
            page.write_string(f"A{rows[line.column]}", line.label)
        for letter, year in zip(letters, years, strict=True):
            page.write_number(f"{letter}{top}", year["year"], workbook.add_format(HEADER))
            own = {line.column: f"{letter}{rows[line.column]}" for line in BY_YEAR}
            for line in BY_YEAR:
                write(line, own[line.column], year[line.column], fixed | own)
        for line in OVERALL:
            write(line, f"B{rows[line.column]}", overall[line.column], fixed)
    page.fit_to_pages(1, 0)
    page.set_h_pagebreaks([3 + number * BLOCK_ROWS for number in range(1, len(coverages))])


def _overall_rows(connection: warehouse.Connection) -> list[Row]:
    settings = ", ".join(
        f"(select value::double from build_info where kind = 'setting' and name = '{name}') as {name}"
        for name in ("premium_trend", "claims_handling", "full_credibility_claims")
    )
    return warehouse.rows(
        connection,
        f"""
        select *, loss_ratio as weighted_loss_ratio,
            (1 + complement) * (1 + premium_trend) ** years_since_change as loss_growth
        from rate_indications inner join (select coverage, fixed_cost from coverage_loadings) using (coverage),
            (select {settings})
        order by coverage
        """,
    )


def _year_rows(connection: warehouse.Connection, coverage: str) -> list[Row]:
    given = "weight" if warehouse.list_setting(connection, "year_weights") else "null"
    return warehouse.rows(
        connection,
        f"select *, round(reported_cost - capped_cost, 6) as excess_cost, {given} as given_weight "
        f"from indication_years where coverage = {literal(coverage)} order by year",
    )
