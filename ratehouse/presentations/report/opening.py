"""What a committee decides on."""

from collections.abc import Iterator
from dataclasses import replace

from ratehouse.presentations.decision import decided
from ratehouse.presentations.display import amount
from ratehouse.presentations.notes import plain_warnings
from ratehouse.presentations.report.blocks import (
    MOST_ROWS,
    Block,
    Book,
    Column,
    Figures,
    Text,
    change,
    table,
    words,
)
from ratehouse.presentations.report.impact import average_rates
from ratehouse.presentations.report.indication import indications
from ratehouse.warehouse import Row
from ratehouse_udfs.words import listed, percent

# Of levels that hold a fiftieth of their coverage's premium, so that a handful of contracts does not lead the list.
LARGEST_RISES = """
    with shares as (
        select *, current_premium / sum(current_premium) over (partition by coverage, basis, cut, factor) as share
        from {0} where cut = 'factor' and basis = (select max(basis) from {0})
    )
    from shares where share >= 0.02 and change > 0.0005 order by change desc, coverage, factor, level limit 6
"""


def headlines(book: Book) -> Iterator[Block]:
    experience, tariff = (book.rows(f"from {each} order by coverage") for each in ("book_summary", "tariff_summary"))
    priced = [_indicated_change(book), _renewal_change(book), *_losers(book)] if tariff else []
    yield Figures([*priced, _reserve(book)])
    yield from decision_table(book)
    yield from warnings(book)
    if tariff:
        # With premiums to compare with, these are under Impact.
        yield from [] if book.decision.path else [average_rates(book)]
        if rises := book.rows(LARGEST_RISES.format(book.decision.impact)):
            yield table(
                "Who pays more",
                rises,
                [
                    ("Coverage", "coverage", words),
                    ("Factor", "factor", words),
                    ("Level", "level", words),
                    ("Contracts", "contracts", amount),
                    ("Current premium", "current_premium", amount),
                    ("Change", "change", change),
                ],
                "These are the largest rises at renewal, among levels with 2% of their coverage's premium.",
            )
    if experience:
        yield table(
            f"The experience, as at {experience[0]['valuation_date']}",
            experience,
            [
                ("Coverage", "coverage", words),
                ("Vehicle-years", "exposure", amount),
                ("Claims", "claim_count", amount),
                ("Frequency", "frequency", percent),
                ("Average cost", "average_cost", amount),
                ("Loss ratio", "loss_ratio", percent),
                ("Reserve", "reserve", amount),
                ("5%", "reserve_percentile_05", amount),
                ("95%", "reserve_percentile_95", amount),
            ],
            f"{_development(book, experience)} Money is in the book's own currency.",
        )


def _development(book: Book, experience: list[Row]) -> str:
    developed = {
        row["coverage"] for row in book.rows("from year_development where count_factor <> 1 or cost_factor <> 1")
    }
    others = [words(row["coverage"]) for row in experience if row["coverage"] not in developed]
    if len(others) == len(experience):
        return "The figures are as reported: nothing is added for claims not yet reported."
    return "Frequency and cost include claims not yet reported" + f", except in {listed(others)}" * bool(others) + "."


def decision_table(book: Book) -> Iterator[Block]:
    if rows := book.decision.path:
        columns: list[Column] = [
            ("Coverage", "coverage", words),
            ("Premium today", "current_premium", amount),
            ("Indicated", "indicated_change", change),
            ("Technical price", "technical_change", change),
            ("Decision", "decision", words),
            ("Selected rates", "selected_change", change),
            ("Renewals", "renewal_change", change),
            ("Premium at renewal", "renewal_premium", amount),
        ]
        has_targets = any(row["basis"] for row in rows)
        reading = (
            "Each is a change from today's premiums. The indication projects past years, and the technical price is "
            "what the contracts in force are expected to cost, with loadings. New customers pay the selected rates, "
            "which have the edits and the targets. Renewals are those rates, after the limits."
        )
        rows = [row | {"decision": decided(row) if has_targets else None} for row in rows]
        shown = table("From the indication to the renewals", rows, columns, reading, len(rows))
        yield replace(shown, style="totalled")


def warnings(book: Book) -> Iterator[Block]:
    for note in book.rows("from build_notes where topic = 'demo'"):
        yield Text(words(note["message"]), "warning")
    for note in (notes := plain_warnings(book.connection))[:MOST_ROWS]:
        stake = f" About {amount(float(f'{note_stake:.2g}'))} is at stake." if (note_stake := note["stake"]) else ""
        yield Text(words(note["message"]) + stake, "warning")
    if not notes:
        yield Text("No warning was raised, and no row was rejected.")


def _indicated_change(book: Book) -> tuple[str, str, str]:
    if not (indicated := list(indications(book).values())) or not book.decision.path:
        return "Indicated change", "-", "Rate indication says why there is none."
    since = f"from {indicated[0]['effective_date']}, after credibility"
    return "Indicated change", change(book.decision.path[-1]["indicated_change"]), since


def _renewal_change(book: Book) -> tuple[str, str, str]:
    if not book.decision.path:
        return "At renewal", "-", "It needs policies with premiums, and claims with costs."
    total, is_loaded = book.decision.path[-1], book.rows("from coverage_loadings where is_loaded limit 1")
    line = "from current premiums to the new " + ("commercial ones" if is_loaded else "pure ones, with no loadings")
    if book.decision.is_limited:
        line = f"after targets and limits; the rates for new customers move by {change(total['selected_change'])}"
    return "At renewal", change(total["renewal_change"]), line


def _losers(book: Book) -> Iterator[tuple[str, str, str]]:
    if bills := sum(row["bills"] for row in book.decision.bills):
        losers = sum(row["losers"] for row in book.decision.bills)
        yield "Pay more", percent(losers / bills), f"{amount(losers)} of {amount(bills)} bills, at renewal"


def _reserve(book: Book) -> tuple[str, str, str]:
    reserves = book.rows(
        "select reserve, reserve_percentile_05 as low, reserve_percentile_95 as high from book_summary "
        "where reserve is not null"
    )
    if not reserves:
        reserves = book.rows(
            "select reserve, percentile_05 as low, percentile_95 as high from reserve_totals "
            "where method = 'calibrated'"
        )
        if len(reserves) > 1:
            # Given triangles may be the paid and the incurred of one book, so they are not added up.
            return "Reserve", f"{len(reserves):,} triangles", "Each has its reserve and range under Development."
    if not reserves:
        return "Reserve", "-", "It needs report dates, or triangles."
    if any(row["reserve"] is None for row in reserves):
        return "Reserve", "-", "The triangle holds no link ratio."
    is_incurred = book.rows("from triangles where coverage is not null and measure = 'incurred' limit 1")
    title, total = "Reserve" + ", from incurred" * bool(is_incurred), amount(sum(row["reserve"] for row in reserves))
    if any(row["low"] is None for row in reserves):
        return title, total, "The data does not support a range."
    ends = " to ".join(amount(sum(row[end] for row in reserves)) for end in ("low", "high"))
    return title, total, f"90% range: {ends}" + ", if coverages move together" * (len(reserves) > 1)
