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


def impact(book: Book) -> Iterator[Block]:
    overall = book.rows("from tariff_impact where cut = 'overall' order by coverage, basis")
    if not overall:
        yield book.why_empty(
            "impact", "There is nothing to compare with: it needs premiums on the policies, or a current_tariff."
        )
        return
    cap = book.rows("select value::double as cap from build_info where name = 'renewal_cap'")[0]["cap"]
    yield table(
        "New against current premiums",
        overall,
        [
            ("Coverage", "coverage", words),
            ("Against", "basis", name),
            ("Current", "current_premium", amount),
            ("New", "new_premium", amount),
            ("Change", "change", change),
            ("Pay less", "winners", amount),
            ("Pay more", "losers", amount),
            (f"Cost of a {cap:.0%} cap", "cap_cost", amount),
        ],
        "The cap's cost is the premium forgone if no contract rises by more.",
    )
    yield from _renewal(book)
    for total in (row for coverage in book.coverages for row in of_coverage(overall, coverage)):
        yield About("coverage", total["coverage"])
        if len(of_coverage(overall, total["coverage"])) > 1:
            yield Text(f"Against the {name(total['basis'])}", "heading")
        query = (
            "from tariff_impact "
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
                    )
                ]
                yield Chart(
                    f"Change by {title}",
                    "The two bars of a group add up to its change in premium.",
                    charts.figure(parts, x, axis("change in premium", "+.0%")),
                )


def is_aimed(tariff: list[Row]) -> bool:
    """Whether a target or a limit takes the renewal premiums away from the tariff's."""
    compared = [row for row in tariff if row.get("renewal_change") is not None]
    return any(abs(row["renewal_change"] - row["rate_change"]) > 1e-9 for row in compared)


def _renewal(book: Book) -> Iterator[Block]:
    rows = book.rows("from tariff_summary order by coverage")
    if is_aimed(rows):
        yield table(
            "At renewal, after the target and the limits",
            rows,
            [
                ("Coverage", "coverage", words),
                ("Tariff", "rate_change", change),
                ("Multiplied by", "base_rate_factor", decimals(4)),
                ("Held at the cap", "capped_contracts", amount),
                ("Held at the floor", "floored_contracts", amount),
                ("Renewal premium", "renewal_premium", amount),
                ("Change", "renewal_change", change),
            ],
            "The charts below show the tariff before the target and the limits.",
        )
