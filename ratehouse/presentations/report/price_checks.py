"""The tariff against the experience that it was fitted on."""

from collections.abc import Iterator

from ratehouse import warehouse
from ratehouse.presentations.display import amount, with_interval
from ratehouse.presentations.report import charts
from ratehouse.presentations.report.blocks import MOST_LEVELS, About, Block, Book, Chart, Text, table, words
from ratehouse.presentations.report.charts import axis, points
from ratehouse.presentations.report.rating import NO_TARIFF
from ratehouse.warehouse import Row
from ratehouse_udfs.words import counted, listed

MOST_CHARTS = 6
KINDS = {"factor": "factor", "pair": "pair", "year": "year", "unrated": "not rated"}
CHECKS = """
    select *, try_cast(regexp_extract(level, '^-?[0-9.]+') as double) as start, null as is_step from price_checks
    where coverage = {} and (p_value is not null or stability_p_value is not null)
    order by abs(coalesce(actual_cost - expected_cost, actual_count - expected_count)) desc, factor, level
"""


def price_checks(book: Book, most_charts: int = MOST_CHARTS) -> Iterator[Block]:
    if not warehouse.has_table(book.connection, "price_checks"):
        yield Text("The prices were not checked. Build this warehouse again to check them.", "empty")
        return
    if not book.rated_coverages:
        yield book.why_empty("tariff", NO_TARIFF)
    for coverage in book.rated_coverages:
        yield About("coverage", coverage)
        checks = book.rows(CHECKS, coverage)
        alerts = [row for row in checks if row["is_alert"]]
        yield Text(_verdict(checks, alerts), "text" if checks else "empty")
        if alerts:
            yield table(
                "Where the experience departs from the tariff",
                [row | {"kind": KINDS[row["kind"]]} | _ratios(row) for row in alerts],
                [
                    ("Column", "factor", words),
                    ("Kind", "kind", words),
                    ("Level", "level", words),
                    ("Vehicle-years", "exposure", amount),
                    ("Actual over expected, in cost", "ratio", words),
                    ("In number", "count_ratio", words),
                    ("Finding", "note", words),
                ],
                "The largest gaps come first. Brackets hold 95% intervals.",
            )
        departing = dict.fromkeys(row["factor"] for row in alerts if row["holds_over_years"] is not False)
        for factor in list(departing)[:most_charts]:
            yield _chart(factor, [row for row in checks if row["factor"] == factor])


def _verdict(checks: list[Row], alerts: list[Row]) -> str:
    if not checks:
        return "There is nothing to check: it needs two years or two levels, each with five expected claims."
    unrated = sorted({words(row["factor"]) for row in checks if row["kind"] == "unrated"})
    found = f"{len(alerts):,} of them depart{'s' * (len(alerts) == 1)}" if alerts else "None of them departs"
    return (
        f"The tariff was set against its own experience in {counted(len(checks), 'part')} of the book, "
        f"by level and by year. {found} from it by more than chance."
        + f" The check also covers {listed(unrated)}, which {'is' if len(unrated) == 1 else 'are'} not rated."
        * bool(unrated)
    )


def _ratios(row: Row) -> Row:
    return {key: None if row[key] is None else with_interval(row, key) for key in ("ratio", "count_ratio")}


def _chart(factor: str, rows: list[Row]) -> Chart:
    key = "ratio" if any(row["ratio"] is not None for row in rows) else "count_ratio"
    rows = sorted(rows[:MOST_LEVELS], key=lambda row: (row["start"] is None, row["start"], row["level"]))
    return Chart(
        f"{'Cost' if key == 'ratio' else 'Claims'} over the tariff, by {words(factor)}",
        "With 95% intervals, one point in twenty misses the line by chance.",
        charts.with_line_at_one(
            charts.over_exposure(
                [points("actual over expected", rows, key, f"{key}_lower", f"{key}_upper")],
                rows,
                factor,
                axis("actual over expected", rangemode="tozero"),
                "is_step",
            )
        ),
    )
