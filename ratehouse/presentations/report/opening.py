"""What a committee decides on."""

from collections.abc import Iterator

from ratehouse.presentations.display import amount
from ratehouse.presentations.notes import grouped_notes
from ratehouse.presentations.report.blocks import (
    MOST_ROWS,
    Block,
    Book,
    Figures,
    Text,
    change,
    decimals,
    table,
    words,
)
from ratehouse.presentations.report.impact import is_aimed
from ratehouse.presentations.report.indication import indications
from ratehouse.warehouse import Row
from ratehouse_udfs.words import listed, percent

# Of levels that hold a fiftieth of their coverage's premium, so that a handful of contracts does not lead the list.
LARGEST_RISES = """
    with shares as (
        select *, current_premium / sum(current_premium) over (partition by coverage, basis, cut, factor) as share
        from tariff_impact where cut = 'factor' and basis = {}
    )
    from shares where share >= 0.02 and change > 0 order by change desc, coverage, factor, level limit 6
"""


def headlines(book: Book) -> Iterator[Block]:
    experience = book.rows("from book_summary order by coverage")
    indicated = indications(book)
    tariff = [indicated.get(row["coverage"], {}) | row for row in book.rows("from tariff_summary order by coverage")]
    impacts = book.rows("""
        select basis, sum(losers) as losers, sum(contracts) as contracts from tariff_impact
        where cut = 'overall' group by basis order by basis desc limit 1
    """)
    priced = [_indicated_change(list(indicated.values())), _rate_change(book, tariff)] if tariff else []
    yield Figures([*priced, _reserve(book), *map(_losers, impacts)])
    yield from warnings(book)
    if tariff:
        yield table(
            f"The rates for {tariff[0]['tariff_year']}",
            [{"weighted_change": None, "renewal_change": None} | row for row in tariff],
            [
                ("Coverage", "coverage", words),
                ("Contracts", "contracts", amount),
                ("Indicated change", "weighted_change", change),
                ("New tariff", "rate_change", change),
                *[("At renewal", "renewal_change", change)] * is_aimed(tariff),
                ("Pure premium", "average_pure_premium", decimals(2)),
                ("Commercial premium", "average_commercial_premium", decimals(2)),
                ("Combined ratio, current", "current_combined_ratio", percent),
                ("Combined ratio, new", "expected_combined_ratio", percent),
                ("Ruin reserve", "ruin_reserve", amount),
            ],
            "Premiums are averages per vehicle-year." * _has(tariff, "average_pure_premium")
            + " Combined ratios are those expected in the tariff year." * _has(tariff, "expected_combined_ratio"),
            most_rows=len(tariff),
        )
    for impact in impacts:
        if rises := book.rows(LARGEST_RISES, impact["basis"]):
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
                "These are the largest rises under the new tariff, among levels with 2% of their coverage's premium.",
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


def warnings(book: Book) -> Iterator[Block]:
    notes = book.rows(
        "from build_notes where kind in ('warning', 'rejected') or topic = 'demo' order by kind desc, message"
    )
    for note in grouped_notes(notes)[:MOST_ROWS]:
        # An older warehouse may not say so in the message.
        is_unsaid = note["kind"] == "rejected" and "code" not in note
        yield Text("Rejected: " * is_unsaid + words(note["message"]), "warning")
    if not notes:
        yield Text("No warning was raised, and no row was rejected.")


def _has(rows: list[Row], key: str) -> bool:
    return any(row[key] is not None for row in rows)


def _average(rows: list[Row], key: str, weight: str) -> float | None:
    known = [row for row in rows if row.get(key) is not None]
    return sum(row[key] * row[weight] for row in known) / sum(row[weight] for row in known) if known else None


def _indicated_change(indicated: list[Row]) -> tuple[str, str, str]:
    if not indicated:
        return "Indicated change", "-", "Rate indication says why there is none."
    since = f"from {indicated[0]['effective_date']}, after credibility"
    return "Indicated change", change(_average(indicated, "weighted_change", "on_level_premium")), since


def _rate_change(book: Book, tariff: list[Row]) -> tuple[str, str, str]:
    rate_change = _average(tariff, "rate_change", "current_premium")
    is_loaded = book.rows("from coverage_loadings where is_loaded limit 1")
    line = "from current premiums to the new " + ("commercial ones" if is_loaded else "pure ones, with no loadings")
    if rate_change is None:
        line = "It needs policies with premiums, and claims with costs."
    elif is_aimed(tariff):
        line = f"{change(_average(tariff, 'renewal_change', 'current_premium'))} at renewal, after its limits"
    return "New tariff", change(rate_change), line


def _losers(impact: Row) -> tuple[str, str, str]:
    line = f"{amount(impact['losers'])} of {amount(impact['contracts'])} covers, under the new tariff"
    return "Pay more", percent(impact["losers"] / impact["contracts"]), line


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
