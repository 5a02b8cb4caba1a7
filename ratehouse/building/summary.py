"""The closing summary of a build, for an actuary."""

import textwrap
from collections.abc import Callable

from ratehouse.display import amount, percent, printable, table
from ratehouse.warehouse import Row

MOST_TRIANGLES = 12
HEADINGS = {
    "rejected": "Rejected",
    "warning": "Warnings",
    "excluded": "Excluded",
    "assumed": "Assumed",
    "fallback": "Fallbacks",
    "skipped": "Skipped",
}


def summary(read: Callable[[str], list[Row]]) -> tuple[str, str]:
    """The text, and a query to try next. `read` runs a query on either engine."""
    book, tariff = (read(f"select * from {name} order by coverage") for name in ("book_summary", "tariff_summary"))
    notes = read("select * from build_notes order by topic, message")
    parts = [note["message"] for note in notes if note["topic"] == "no_price"]
    if book:
        parts.append(
            f"Experience, as at {book[0]['valuation_date']}\n"
            + table(
                ["coverage", "exposure", "claims", "frequency", "average cost", "loss ratio", "reserve", "90% range"],
                [
                    [
                        row["coverage"],
                        amount(row["exposure"]),
                        amount(row["claim_count"]),
                        percent(row["frequency"]),
                        amount(row["average_cost"]),
                        percent(row["loss_ratio"]),
                        amount(row["reserve"]),
                        _range(row["reserve_percentile_05"], row["reserve_percentile_95"]),
                    ]
                    for row in book
                ],
            )
        )
    if tariff:
        models = {
            row["coverage"]: row["model"]
            for row in read("select * from model_fits where selected and target = 'frequency'")
        }
        methods = {row["coverage"]: row["credibility_method"] for row in read("select * from tariff_terms")}
        parts.append(
            f"Tariff for {tariff[0]['tariff_year']}, average premium per vehicle-year\n"
            + table(
                ["coverage", "contracts", "pure", "commercial", "rate change", "frequency model", "experience rating"],
                [
                    [
                        row["coverage"],
                        amount(row["contracts"]),
                        amount(row["average_pure_premium"], 2),
                        amount(row["average_commercial_premium"], 2),
                        percent(row["rate_change"], signed=True),
                        models.get(row["coverage"], "-"),
                        methods[row["coverage"]],
                    ]
                    for row in tariff
                ],
            )
        )
    given = read(f"""
        select reserve_totals.*, count(*) over () as triangles from reserve_totals inner join triangles using (triangle)
        where method = 'calibrated' and coverage is null
        order by abs(reserve) desc nulls last, triangle limit {MOST_TRIANGLES}
    """)
    if given:
        largest = (
            f", the {len(given)} largest of {given[0]['triangles']:,}" if given[0]["triangles"] > len(given) else ""
        )
        parts.append(
            f"Chain Ladder reserves{largest}\n"
            + table(
                ["triangle", "latest", "reserve", "calibrated 90% range"],
                [
                    [
                        row["triangle"],
                        amount(row["latest"]),
                        amount(row["reserve"], 2 * (abs(row["reserve"] or 0) < 1000)),
                        _range(row["percentile_05"], row["percentile_95"]),
                    ]
                    for row in given
                ],
            )
        )
    for kind, heading in HEADINGS.items():
        if messages := [
            printable(note["message"]) for note in notes if note["kind"] == kind and note["topic"] != "no_price"
        ]:
            wrapped = (
                textwrap.fill(
                    each,
                    118,
                    initial_indent="- ",
                    subsequent_indent="  ",
                    break_on_hyphens=False,
                    break_long_words=False,
                )
                for each in messages
            )
            parts.append("\n".join([heading, *wrapped]))
    next_table = (
        "tariff_cells order by exposure desc"
        if tariff
        else "reserve_totals order by triangle"
        if given or any(row["reserve"] is not None for row in book)
        else "claim_costs"
    )
    return "\n\n".join(parts), f"select * from {next_table} limit 20"


def _range(low: float | None, high: float | None) -> str:
    return "-" if low is None else f"{amount(low)} to {amount(high)}"
