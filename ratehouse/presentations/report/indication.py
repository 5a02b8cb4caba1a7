"""The rate indication: its exhibit, its trends, and why the tariff says something else."""

from collections.abc import Callable, Iterator

from ratehouse import warehouse
from ratehouse.presentations.display import amount
from ratehouse.presentations.report import charts
from ratehouse.presentations.report.blocks import (
    About,
    Block,
    Book,
    Chart,
    Table,
    Text,
    change,
    decimals,
    name,
    table,
    words,
)
from ratehouse.presentations.report.charts import axis, line, values
from ratehouse.warehouse import Row
from ratehouse_udfs.words import percent

MOST_YEARS = 10
Line = tuple[str, str, Callable[[float | None], str]]
EXHIBIT: list[Line] = [
    ("(1) Earned premium", "earned_premium", amount),
    ("(2) On-level factor", "on_level_factor", decimals(4)),
    ("(3) On-level premium, (1) × (2)", "on_level_premium", amount),
    ("(4) Premium trend", "premium_trend_factor", decimals(4)),
    ("(5) Projected premium, (3) × (4)", "projected_premium", amount),
    ("(6) Reported cost", "reported_cost", amount),
    ("(7) Capped cost", "capped_cost", amount),
    ("(8) Development", "development_factor", decimals(4)),
    ("(9) Loss trend", "loss_trend_factor", decimals(4)),
    ("(10) Excess load", "excess_load", decimals(4)),
    ("(11) Claims handling", "claims_handling_load", decimals(4)),
    ("(12) Projected cost, the product of (7) to (11)", "projected_cost", amount),
    ("(13) Loss ratio, (12) / (5)", "loss_ratio", percent),
    ("(14) Weight", "weight", percent),
]
CONCLUSION: list[Line] = [
    ("(15) Loss ratio, (13) weighted by (14)", "loss_ratio", percent),
    ("(16) Fixed expenses", "fixed_expense_ratio", percent),
    ("(17) Variable expenses and commission", "variable_expense_ratio", percent),
    ("(18) Profit", "profit", percent),
    ("(19) Indicated change, ((15) + (16)) / (1 − (17) − (18)) − 1", "indicated_change", change),
    ("(20) Claims", "claim_count", amount),
    ("(21) Credibility", "credibility", percent),
    ("(22) Trend since the last change", "complement", change),
    ("(23) Weighted change, (21) × (19) + (1 − (21)) × (22)", "weighted_change", change),
]
STEPS = {
    "weighted_indication": "The weighted indication",
    "credibility": "The tariff gives the experience full credibility",
    "year_weights": "It pools all the years",
    "claims_handling": "It has no load for claims handling",
    "loss_trend": "It trends costs by its own index, to the middle of the tariff year",
    "premium_trend": "It does not trend premiums",
    "mix_of_risks": "It prices the risks that renew, not those of the past",
    "current_premium": "It compares with what those risks pay today",
    "experience_rating": "It applies each contract's own experience",
    "safety": "It adds a safety loading",
    "surcharges_and_minimum": "It adds surcharges and minimum premiums",
    "selection": "It applies the edits and the target",
}


def indications(book: Book) -> dict[str, Row]:
    has_them = warehouse.has_table(book.connection, "rate_indications")
    return {row["coverage"]: row for row in (book.rows("from rate_indications order by coverage") if has_them else [])}


def indication(book: Book) -> Iterator[Block]:
    if not (found := indications(book)):
        yield Text("There is no indication. It needs a build of this release, with premiums and costs.", "empty")
    for coverage in (each for each in book.coverages if each in found):
        yield About("coverage", coverage)
        years = book.rows("from indication_years where coverage = {} order by year", coverage)
        yield from (_exhibit(years[first : first + MOST_YEARS]) for first in range(0, len(years), MOST_YEARS))
        yield _conclusion(found[coverage])
        yield from _bridge(book, coverage)
        yield from _trends(book, coverage, years)


def _exhibit(years: list[Row]) -> Table:
    return Table(
        "The experience, at the level of the new rates",
        ["", *(str(row["year"]) for row in years)],
        [True] + [False] * len(years),
        [[label, *(shown(row[key]) for row in years)] for label, key, shown in EXHIBIT],
        "Trends run from the middle of each year's experience to the average accident date under the new rates."
        + " The loss trend also takes a part year to a whole one, since the claims have seasons."
        * any(abs(row.get("season_factor", 1) - 1) > 1e-4 for row in years),
    )


def _conclusion(row: Row) -> Table:
    return Table(
        f"The indicated change, from {row['effective_date']}",
        ["", "All years"],
        [True, False],
        [[label, shown(row[key])] for label, key, shown in CONCLUSION],
        f"The average accident falls in {row['average_accident_month']:%B %Y}. The average premium should go from "
        f"{amount(row['current_average_premium'], 2)} to {amount(row['indicated_average_premium'], 2)}, "
        "before credibility.",
    )


def _bridge(book: Book, coverage: str) -> Iterator[Block]:
    if steps := book.rows("from indication_bridge where coverage = {} order by step", coverage):
        shown = [row | {"line": STEPS[row["step_name"]]} for row in steps if abs(row["change"]) >= 5e-5]
        total = {"line": "The new tariff's rate change", "change": steps[-1]["running_change"]}
        yield table(
            "From the indication to the tariff",
            [*shown, total],
            [("", "line", words), ("Change", "change", lambda share: f"{share:+.2%}")],
            "The lines add up to the last one. Lines that change nothing are not shown.",
        )


def _trends(book: Book, coverage: str, years: list[Row]) -> Iterator[Block]:
    trends = book.rows("from rate_trends where coverage = {} order by measure", coverage)
    if not trends:
        return
    yield table(
        "Yearly trends",
        trends,
        [
            ("Measure", "measure", name),
            ("Fitted", "annual_trend", change),
            ("95% from", "lower_bound", change),
            ("to", "upper_bound", change),
            ("Assumed", "assumed_trend", change),
        ],
        "An assumed trend outside the interval needs a reason. The fitted trends move no price.",
    )
    yield Chart(
        "Projected loss ratio by year",
        "The years should be level, within chance. A clear slope means that a trend or a rate change is missing.",
        charts.figure(
            [line("loss ratio", values(years, "year"), values(years, "loss_ratio"))],
            axis("year", "d", dtick=1 + len(years) // 12),
            axis("projected loss ratio", ".0%", range=[0, 1.15 * max(values(years, "loss_ratio")) or 1]),
        ),
    )
