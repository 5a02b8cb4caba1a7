"""A tariff against later experience."""

from collections.abc import Iterator

from ratehouse.presentations.display import amount, with_interval
from ratehouse.presentations.report import charts
from ratehouse.presentations.report.blocks import (
    MOST_LEVELS,
    MOST_STEPS,
    About,
    Block,
    Book,
    Chart,
    Figures,
    Text,
    change,
    decimals,
    table,
    words,
)
from ratehouse.presentations.report.charts import GREY, axis, line, points, values
from ratehouse.presentations.report.opening import warnings
from ratehouse.warehouse import Row
from ratehouse_udfs.words import counted, percent

MOST_CHARTS = 400
RATIOS = {"count_ratio": "Number of claims", "cost_ratio": "Cost of claims"}
LIFTS = {
    "frequency": ("Lift, in number", None),
    "pure_premium": ("Lift, in cost", None),
    "premium": ("Double lift against the premium charged", "premium"),
    "second_tariff": ("Double lift against the second tariff", "second tariff"),
}


def headlines(book: Book) -> Iterator[Block]:
    totals = book.rows("from monitoring_totals order by coverage")
    moved = book.rows("from monitoring_alerts order by abs(z) desc, message")
    (whole,) = book.rows("""
        select
            sum(claim_count) filter (where count_ratio is not null) as claims, sum(expected_count) as expected,
            sum(capped_cost) filter (where cost_ratio is not null) / nullif(sum(expected_cost), 0) - 1 as cost,
            claims / nullif(expected, 0) - 1 as number, sum(new_level_exposure) / nullif(sum(exposure), 0) as new
        from monitoring_totals
    """)
    late = ", and allowing for late reports" * _allows_for_late_reports(book)
    claims = f"{amount(whole['claims'])} reported, where {amount(whole['expected'])} were expected by now"
    yield Figures(
        [
            ("Claims, against the tariff", change(whole["number"]), claims),
            ("Cost, against the tariff", change(whole["cost"]), f"up to any large-loss threshold{late}"),
            ("Moved by more than chance", amount(len(moved)), "allowing for the number of comparisons"),
            ("Exposure in new levels", percent(whole["new"]), "priced at the average"),
        ]
    )
    if moved:
        yield table(
            "What has moved",
            moved,
            [
                ("Finding", "message", words),
                ("Actual", "actual", amount),
                ("Expected", "expected", amount),
                ("Standard errors", "z", decimals(1)),
            ],
            f"The run made {counted(moved[0]['comparisons'], 'comparison')}. "
            "Factors that go together can show one move twice.",
        )
    yield from warnings(book)
    yield table(
        f"Actual over expected, as at {totals[0]['valuation_date']}",
        [row | {key: with_interval(row, key) if row[key] is not None else None for key in RATIOS} for row in totals],
        [
            ("Coverage", "coverage", words),
            ("Vehicle-years", "exposure", amount),
            ("Claims", "claim_count", amount),
            ("Expected", "expected_count", amount),
            ("In number", "count_ratio", words),
            ("In cost", "cost_ratio", words),
            ("Deviance explained", "deviance_explained", percent),
            ("By the rate tables alone", "prior_deviance_explained", percent),
            ("By the second tariff", "second_deviance_explained", percent),
            ("Gini", "gini", decimals(3)),
        ],
        "Brackets hold 95% intervals. A ratio over 1 is worse than the tariff foretold.",
        most_rows=len(totals),
    )


def _allows_for_late_reports(book: Book, coverage: str | None = None) -> bool:
    rows = book.rows("select coverage from monitoring_totals where ultimate_count > claim_count + 1e-6")
    return any(coverage in (None, row["coverage"]) for row in rows)


def _coverages(book: Book) -> list[str]:
    return [row["coverage"] for row in book.rows("from monitoring_totals order by exposure desc, coverage")]


def _levels(book: Book, coverage: str, cut: str, factor: str) -> list[Row]:
    """The most exposed, in their order."""
    query = f"""
        from monitoring_levels where coverage = {{}} and cut = {{}} and factor = {{}}
        qualify row_number() over (order by exposure desc, level)
            <= case when lower_bound is null then {MOST_LEVELS} else {MOST_STEPS} end
        order by position
    """
    return [row | {"level": row["level"] + " (new)" * row["is_new"]} for row in book.rows(query, coverage, cut, factor)]


def _ratio_charts(rows: list[Row], by: str) -> Iterator[Chart]:
    for key, title in RATIOS.items():
        if known := [row for row in rows if row[key] is not None]:
            top = min(max(row[f"{key}_upper"] or row[key] for row in known), 3) * 1.05
            figure = charts.over_exposure(
                [points("actual over expected", rows, key, f"{key}_lower", f"{key}_upper")],
                rows,
                by,
                axis("actual over expected", range=[0, charts.rounded(max(top, 1.1))]),
                "lower_bound",
            )
            yield Chart(
                f"{title} by {words(by)}",
                "With 95% intervals, one point in twenty misses the line by chance."
                + " The scale is cut at 3." * (top > 3),
                charts.with_line_at_one(figure),
            )


def by_period(book: Book) -> Iterator[Block]:
    for coverage in _coverages(book):
        yield About("coverage", coverage)
        years, quarters = (_levels(book, coverage, cut, cut) for cut in ("year", "quarter"))
        yield from _ratio_charts(quarters or years, "quarter" if quarters else "year")
        yield table(
            "By period",
            years + quarters,
            [
                ("Period", "level", words),
                ("Vehicle-years", "exposure", amount),
                ("Claims", "claim_count", amount),
                ("Expected by now", "expected_count", amount),
                ("Ratio", "count_ratio", decimals(2)),
                ("Developed claims", "ultimate_count", amount),
                ("Capped cost", "capped_cost", amount),
                ("Expected by now", "expected_cost", amount),
                ("Ratio", "cost_ratio", decimals(2)),
            ],
            "Less is expected of a recent period, since some of its claims are still to be reported."
            * _allows_for_late_reports(book, coverage),
        )


def _factors(book: Book, coverage: str, charts_each: int) -> Iterator[str | Text]:
    """The factors to draw, with those that moved first, and then a line about any others."""
    query = """
        select factor from monitoring_drift where coverage = {0}
        order by factor in (select factor from monitoring_alerts where coverage = {0}) desc, factor
    """
    factors = [row["factor"] for row in book.rows(query, coverage)]
    most = max(MOST_CHARTS // (charts_each * len(_coverages(book))), 5)
    yield from factors[:most]
    if not factors or factors[most:]:
        yield Text("The other factors are in monitoring_levels." if factors else "There is no factor to show.", "empty")


def by_level(book: Book) -> Iterator[Block]:
    for coverage in _coverages(book):
        yield About("coverage", coverage)
        for each in _factors(book, coverage, len(RATIOS)):
            yield from (
                [each] if isinstance(each, Text) else _ratio_charts(_levels(book, coverage, "factor", each), each)
            )


def lift(book: Book) -> Iterator[Block]:
    if not book.rows("from monitoring_lift limit 1"):
        yield Text("Lift needs claims, in a coverage that has a tariff.", "empty")
    for coverage in _coverages(book):
        yield About("coverage", coverage)
        for basis, (title, other) in LIFTS.items():
            rows = book.rows("from monitoring_lift where coverage = {} and basis = {} order by decile", coverage, basis)
            lines = {"actual": "actual_index", "tariff": "expected_index"} | ({other: "other_index"} if other else {})
            reading = "The steeper the lines, the better the tariff tells risks apart."
            if other:
                reading = "The two prices differ most at the ends. The one that follows the actual line is the better."
            if any(row["actual"] for row in rows):
                yield Chart(
                    title,
                    reading,
                    charts.figure(
                        [line(label, values(rows, "decile"), values(rows, key)) for label, key in lines.items()],
                        axis(f"tenth of exposure, by {f'tariff over {other}' if other else 'forecast'}", dtick=1),
                        axis("times the average", rangemode="tozero"),
                    ),
                )


def mix(book: Book) -> Iterator[Block]:
    for coverage in _coverages(book):
        yield About("coverage", coverage)
        if drifts := book.rows("from monitoring_drift where coverage = {} order by stability_index desc", coverage):
            yield table(
                "How far the mix has moved",
                drifts,
                [
                    ("Factor", "factor", words),
                    ("Stability index", "stability_index", decimals(3)),
                    ("Share that moved", "moved_share", percent),
                    ("Grew most", "most_grown_level", words),
                    ("Effect on frequency", "frequency_effect", change),
                    ("New levels", "new_levels", amount),
                    ("Their vehicle-years", "new_level_exposure", amount),
                ],
                "An index under 0.1 is stable, and one over 0.25 is a large shift.",
            )
        for each in _factors(book, coverage, 1):
            yield each if isinstance(each, Text) else _mix_chart(_levels(book, coverage, "factor", each), each)


def _mix_chart(rows: list[Row], factor: str) -> Chart:
    bars = [
        charts.bars("when fitted", values(rows, "fitted_exposure_share"), marker={"color": GREY}),
        charts.bars("now", values(rows, "exposure_share"), marker={"color": charts.COLOURS[0]}),
    ]
    return Chart(
        f"Mix by {words(factor)}",
        "The share of exposure in each of the largest levels.",
        charts.figure(bars, charts.levels(factor, rows, "lower_bound"), axis("share of exposure", ".1~%")),
    )
