"""From a warehouse to the content of a tariff file."""

import math
from datetime import date
from pathlib import Path
from typing import Any

from ratehouse import warehouse
from ratehouse.books import project
from ratehouse.databases.connections import connect
from ratehouse.databases.sql_text import identifier, literal
from ratehouse.errors import BadInput
from ratehouse.intake.layout import header_key
from ratehouse.warehouse import Row
from ratehouse.warehouse.quoting.requests import quoted_columns
from ratehouse.warehouse.readings import inherited_settings, stored_assumption
from ratehouse.warehouse.tariff import Tariff
from ratehouse.warehouse.tariff_files import Document, as_warehouse, is_tariff_file, layout, made_up_risks, text

# Every number that the book had would give away its risks, so only the first of each step and the greatest stay.
FACTOR_LEVELS = """
    select
        factor, value, level, band, lower_bound, treatment,
        case
            when number is null then exposure
            when number = min(number) over piece
                then sum(exposure) over piece / count(*) over (partition by factor, number)
            else 0
        end as exposure
    from (select *, if(treatment ~ '.* (band|step)', try_cast(value as double), null) as number from factor_levels)
    window piece as (partition by factor, level, band, treatment, band = value)
    qualify number is null or number in (min(number) over piece, max(number) over (partition by factor))
"""
REPORT_MONTHS = """
    with cells as ({})
    select coverage, measure, months, sum(of_age) as of_age, sum(of_delay) as of_delay
    from (
        select coverage, measure, age as months, amount as of_age from cells
        union all by name select coverage, measure, delay as months, amount as of_delay from cells
    )
    group by all
"""
ORDER = ["coverage", "edit", "target", "second_factor is not null", "term", "factor"]
ORDER += [f"{prefix}position" for prefix in warehouse.PREFIXES] + ["lower_bound"]


def document_of(path: Path) -> Document:
    """Of a warehouse or a tariff file."""
    if is_tariff_file(path):
        return text.read(path)
    with warehouse.open_warehouse(path) as connection:
        _require_exportable(connection, path)
        # Threads add up in no fixed order, and a sum on the edge of its rounding would then change the hash.
        connection.execute("set threads = 1")
        content = _content(connection)
        connection.execute("reset threads")
        return text.sealed(content | {"test_quotes": made_up_risks.with_prices(content, connection, path)})


def _require_exportable(connection: warehouse.Connection, path: Path) -> None:
    warehouse.require_macro(connection, "quote", path)
    if not warehouse.has_macro(connection, "explain_quote"):
        raise BadInput(f"{path}: was built by an earlier release, and lacks the selected rates. Build it again.")
    if not warehouse.is_priced(connection):
        raise BadInput(f"{path}: has no tariff. Build one from policies and claims.")
    if adjusted := warehouse.column(connection, "select coverage from rate_tables where term = 'cell adjustment'"):
        raise BadInput(
            f'{path}: the term "cell adjustment" of {adjusted[0]} cannot be exported, since it holds only for the '
            "combinations that the book had. It comes from a forced model. Build with frequency_model=auto."
        )


def _content(connection: warehouse.Connection) -> Document:
    tariff, kept = Tariff(connection), ["valuation_date", "tariff_year", *inherited_settings()]
    valuation = warehouse.setting(connection, "valuation_date")
    claims = f"(select *, {literal(valuation)}::date as valuation_date from claim_costs)"
    queries = {name: f"from {name}" for name in layout.TABLES} | {
        "coverages": "from tariff_part_terms",
        "late_reports": "from tariff_part_late_reports",
        "classes": "from tariff_part_classes semi join (from tariff_terms where credibility_method = 'jewell') "
        "using (coverage)",
        "settings": f"from build_info where kind = 'setting' and name in ({', '.join(map(literal, kept))})",
        "factor_levels": FACTOR_LEVELS,
        "book_summary": f"from book_summary left join ({tariff.macro('claim_dispersions')('claim_costs')}) "
        "as spreads (coverage, cost_dispersion) using (coverage)",
        "actual_vs_expected": "select coverage, factor, level, sum(columns(* exclude (coverage, factor, level))) "
        f"from ({tariff.macro('levelled_years')('actual_vs_expected')}) group by coverage, factor, level",
        "development_factors": "from development_factors where is_tail",
        "report_months": REPORT_MONTHS.format(tariff.macro("reported_cells")(claims)),
    }
    content: Document = {name: [] for name in layout.TABLES} | _assumptions(connection)
    for name in layout.TABLES.keys() - {"factors", "levels", *project.schema()["assumptions"]}:
        content[name] = _rows(connection, name, queries[name])
    with connect() as copy:
        models = as_warehouse.loaded(copy, content)
        content["levels"] = _rows(copy, "levels", f"from ({models.macro('tariff_lookup')()}) where code is null")
        ranges = {row["factor"]: row for row in _rows(copy, "factors", models.macro("tariff_ranges")())}
    empty = dict.fromkeys(layout.TABLES["factors"].columns)
    content["factors"] = [ranges.get(name, empty | {"factor": name}) for name in warehouse.priced_factors(connection)]
    first_day = min(row["effective_date"] for row in content["coverages"])
    return {"effective_date": first_day, "valuation_date": valuation} | content


def _assumptions(connection: warehouse.Connection) -> Document:
    """Each column goes by one spelling, so that a pricer need not know how headers are matched."""
    spelling = {header_key(name): name for name in reversed(quoted_columns(connection))} | {"coverage": "coverage"}

    def rows(name: str, *naming: str) -> list[Row]:
        columns = project.schema()["assumptions"][name]["columns"]
        found = [
            {
                key: spelling.get(header_key(row[key]), row[key]) if key in naming and row[key] else row[key]
                for key in columns
            }
            for row in stored_assumption(connection, name)
        ]
        return sorted(found, key=lambda row: [each or "" for each in row.values()])

    return {name: rows(name) for name in layout.ASSUMPTIONS} | {
        "derived_factors": [
            row | {"function": header_key(row["function"])}
            for row in rows("derived_factors", "factor", "column_name", "argument")
            if header_key(row["factor"]) in spelling
        ],
        "surcharges": [
            row | {name: float(row[name]) for name in ("below", "surcharge")}
            for row in rows("surcharges", "column_name")
        ],
        "code_mappings": [
            row
            for row in rows("code_mappings", "column_name")
            if row["code"] and row["value"] and (row["column_name"] in spelling.values() or not _is_id(row))
        ],
    }


def _is_id(mapping: Row) -> bool:
    return header_key(mapping["column_name"] or "").endswith("_id")


def _rows(connection: warehouse.Connection, table: str, query: str) -> list[Row]:
    columns = layout.TABLES[table].columns
    # In a triangle, `factor` is a figure and no name.
    order = [each for each in ORDER if each.split()[0] in columns and table != "development_factors"]
    keys = ", ".join(f"{each} nulls first" for each in [*order, *map(identifier, columns)])
    found = warehouse.rows(connection, f"select {', '.join(map(identifier, columns))} from ({query}) order by {keys}")
    return [{name: _plain(value, columns[name], name) for name, value in row.items()} for row in found]


def _plain(value: Any, kind: str, name: str) -> Any:
    """Twelve digits leave out the noise of the order of sums. A bound stays as it is, since it decides a row."""
    if isinstance(value, date):
        return value.isoformat()
    if value is None or kind != "double":
        return value
    if not math.isfinite(value):
        return None
    return float(value) if name.endswith("_bound") else float(f"{value:.12g}")
