"""Who pays more, and who pays less."""

from collections.abc import Iterator

from ratehouse.presentations.display import amount
from ratehouse.presentations.report import charts
from ratehouse.presentations.report.blocks import (
    MOST_LEVELS,
    MOST_STEPS,
    About,
    Block,
    Book,
    Chart,
    Column,
    Table,
    Text,
    change,
    decimals,
    name,
    of_coverage,
    table,
    words,
)
from ratehouse.presentations.report.charts import axis, values
from ratehouse.warehouse import Row
from ratehouse_udfs.words import percent


def impact(book: Book) -> Iterator[Block]:
    overall = book.rows(f"from {book.decision.impact} where cut = 'overall' order by coverage, basis")
    yield from impact_tables(book)
    if book.decision.path:
        yield average_rates(book)
    if bills := book.decision.bills:
        yield Chart(
            "Whole bills, by their change",
            "Each contract counts once, with all its coverages. Those far to the right are the likeliest to leave.",
            charts.figure(
                [charts.bars("bills", values(bills, "bills"))],
                charts.categories("change in the bill", values(bills, "band")),
                axis("contracts"),
            ),
        )
    for total in (row for coverage in book.coverages for row in of_coverage(overall, coverage)):
        yield About("coverage", total["coverage"])
        if len(of_coverage(overall, total["coverage"])) > 1:
            yield Text(f"Against the {name(total['basis'])}", "heading")
        query = (
            f"from (select *, new_premium - current_premium - frequency_effect - credibility_effect as limit_effect "
            f"from {book.decision.impact}) "
            "left join (select factor, level, min(band_start) as start from relativities group by all) "
            "using (factor, level) where coverage = {} and basis = {} and cut = {} and factor = {} "
            f"qualify row_number() over (order by contracts desc, level) "
            f"<= case when start is null then {MOST_LEVELS} else {MOST_STEPS} end order by start, level"
        )
        for cut, factor in [
            *((each, each) for each in ("change", "observed_frequency", "fleet_size")),
            *(("factor", each) for each in book.factors[:3]),
        ]:
            rows = book.rows(query, total["coverage"], total["basis"], cut, factor)
            title = words(factor) if cut == "factor" else name(cut)
            named = rows if cut == "factor" else [{"level": row["level"].split(": ")[-1]} for row in rows]
            x = charts.levels(title, named, "start")
            if cut == "change":
                yield Chart(
                    "Winners and losers",
                    "Contracts by the change in their premium. Those far to the right are the likeliest to leave.",
                    charts.figure([charts.bars("contracts", values(rows, "contracts"))], x, axis("contracts")),
                )
            elif len(rows) > 1:
                parts = [
                    charts.bars(part, [charts.rounded(row[key] / row["current_premium"]) for row in rows])
                    for part, key in (
                        ("from the factors and loadings", "frequency_effect"),
                        ("from credibility", "credibility_effect"),
                        *[("from the limits", "limit_effect")] * book.decision.is_limited,
                    )
                ]
                yield Chart(
                    f"Change by {title}",
                    "The bars of a group add up to its change in premium.",
                    charts.figure(parts, x, axis("change in premium", "+.0%")),
                )


def impact_tables(book: Book) -> Iterator[Block]:
    if not (overall := book.rows(f"from {book.decision.impact} where cut = 'overall' order by coverage, basis")):
        yield book.why_empty(
            "impact", "There is nothing to compare with: it needs premiums on the policies, or a current_tariff."
        )
        return
    cap = book.rows("select value::double as cap from build_info where name = 'renewal_cap'")[0]["cap"]
    costs: list[Column] = [] if book.decision.is_limited else [(f"Cost of a {cap:.0%} cap", "cap_cost", amount)]
    yield table(
        "Renewal against current premiums",
        overall,
        [
            ("Coverage", "coverage", words),
            ("Against", "basis", name),
            ("Current", "current_premium", amount),
            ("At renewal", "new_premium", amount),
            ("Change", "change", change),
            ("Pay less", "winners", amount),
            ("Pay more", "losers", amount),
            *costs,
        ],
        "The cap's cost is the premium forgone if no contract rises by more."
        if costs
        else "Every figure is after the targets and the limits.",
    )
    if bills := book.decision.bills:
        yield table(
            "Whole bills at renewal",
            bills,
            [
                ("Change", "band", words),
                ("Bills", "bills", amount),
                ("Share", "share", percent),
                ("Current", "current_premium", amount),
                ("At renewal", "renewal_premium", amount),
            ],
            "A bill is all the coverages of a contract, before fees and tax.",
        )


def average_rates(book: Book) -> Table:
    tariff = book.rows("from tariff_summary order by coverage")
    return table(
        f"The selected rates for {tariff[0]['tariff_year']}",
        tariff,
        [
            ("Coverage", "coverage", words),
            ("Contracts", "contracts", amount),
            ("Pure premium", "average_pure_premium", decimals(2)),
            ("Commercial premium", "average_commercial_premium", decimals(2)),
            ("Combined ratio, current", "current_combined_ratio", percent),
            ("Combined ratio, new", "expected_combined_ratio", percent),
            ("Ruin reserve", "ruin_reserve", amount),
        ],
        "Premiums are averages per vehicle-year, before any limit on renewals." * _has(tariff, "average_pure_premium")
        + " Combined ratios are those expected in the tariff year." * _has(tariff, "expected_combined_ratio"),
        most_rows=len(tariff),
    )


def _has(rows: list[Row], key: str) -> bool:
    return any(row[key] is not None for row in rows)
