"""Credibility and bonus-malus."""

from collections.abc import Iterator
from itertools import groupby

from ratehouse.presentations.display import amount
from ratehouse.presentations.report import charts
from ratehouse.presentations.report.blocks import (
    About,
    Block,
    Book,
    Chart,
    Column,
    Text,
    decimals,
    name,
    of_coverage,
    table,
    words,
)
from ratehouse.presentations.report.charts import axis, line, values
from ratehouse.presentations.report.rating import NO_TARIFF
from ratehouse_udfs.words import percent

SHOWN_CONTRACTS, SHOWN_PATHS, SHOWN_SCALES = 1200, 5, 7
NOT_RATED = "Every z is 0: contracts do not differ by more than their factors say, or experience rating is off."


def credibility(book: Book) -> Iterator[Block]:
    if not book.rated_coverages:
        yield book.why_empty("tariff", NO_TARIFF)
        return
    methods = book.rows(
        "select *, case when selected then reason end as choice from credibility_comparison "
        "order by coverage, score, method"
    )
    for coverage in book.rated_coverages:
        yield About("coverage", coverage)
        own = of_coverage(methods, coverage)
        yield table(
            "Experience rating" + ", forecasting each year from those before" * any(row["deviance"] for row in own),
            own,
            [
                ("Method", "method", name),
                ("Deviance", "deviance", amount),
                ("Gain over factors alone", "gain_over_prior", percent),
                ("Why it is used", "choice", words),
            ],
        )
        contracts = book.rows(
            f"""
            select tariff.z, own.weight as exposure
            from tariff_contracts as tariff inner join credibility_coefficients as own using (contract_id, coverage)
            where coverage = {{}} and own.method = 'buhlmann_straub' and tariff.z > 0 and own.weight >= 0.1
            order by hash(contract_id) limit {SHOWN_CONTRACTS}
        """,
            coverage,
        )
        if not contracts:
            is_rated = book.rows("from tariff_contracts where coverage = {} and z > 0 limit 1", coverage)
            why = "No contract has enough exposure to be drawn." if is_rated else NOT_RATED
            yield Text(why, "empty")
            continue
        dots = line(
            "contracts",
            values(contracts, "exposure"),
            values(contracts, "z"),
            "markers",
            marker={"size": 4, "opacity": 0.45},
        )
        yield Chart(
            "Credibility against exposure",
            "Each dot is a contract of a sample. At z = 0.5, its own claims count as much as its factors.",
            charts.figure(
                [dots],
                axis("vehicle-years observed", "~g", type="log", dtick="D2"),
                axis("credibility z", range=[0, 1]),
            ),
        )


def bonus_malus(book: Book) -> Iterator[Block]:
    if not book.rated_coverages:
        yield book.why_empty("tariff", NO_TARIFF)
        return
    for coverage in book.rated_coverages:
        yield About("coverage", coverage)
        yield table(
            "The scales on this book",
            book.rows("from bonus_malus_scales where coverage = {} order by rank", coverage),
            [
                ("Scale", "scale", words),
                ("Hidden risk priced", "explained_variance", percent),
                ("With Norberg's relativities", "best_explained_variance", percent),
                ("Long-run mean", "mean_relativity", decimals(3)),
                ("RSAP", "rsap", percent),
                ("Efficiency", "loimaranta_efficiency", decimals(3)),
                ("Note", "note", words),
            ],
            "A long-run mean under 1 is premium that the scale gives away. "
            "The scale named designed is the best found for this book.",
        )
        cells = book.rows(
            """
            from bonus_malus_coefficients where coverage = {} and law = 'negative_binomial'
                and method = 'maximum_likelihood'
            and years <= 6 and claims <= 5 order by years, claims
        """,
            coverage,
        )
        rows = [
            {"years": years} | {str(cell["claims"]): cell["coefficient"] for cell in row}
            for years, row in groupby(cells, lambda cell: cell["years"])
        ]
        if rows:
            columns: list[Column] = [
                ("Years", "years", amount),
                *((f"{key} claim{'s' * (key != '1')}", key, decimals(2)) for key in list(rows[0])[1:]),
            ]
            yield table(
                "Optimal coefficients",
                rows,
                columns,
                "For one vehicle, by the negative binomial law, without factors. Each year balances at 1.",
            )
        means = book.rows(
            "select distinct scale, years, mean_relativity from bonus_malus_years where coverage = {} order by all",
            coverage,
        )
        curves = [(scale, list(years)) for scale, years in groupby(means, lambda row: row["scale"])][:SHOWN_SCALES]
        yield Chart(
            "Mean premium of a cohort, by scale",
            "A line that falls is premium lost as drivers gather at the best levels, which the base rate must make up.",
            charts.figure(
                [
                    line(scale, values(years, "years"), values(years, "mean_relativity"), "lines")
                    for scale, years in curves
                ],
                axis("years since entry"),
                axis("mean relativity", rangemode="tozero"),
            ),
        )
        yield from _paths(book, coverage)


def _paths(book: Book, coverage: str) -> Iterator[Block]:
    steps = book.rows(
        f"""
        with paths as (select *, concat_ws(' ', contract_id, vehicle_id) as holder from bonus_malus_paths
        where coverage = {{}} and scale = 'france'),
        holders as (select holder, count(*) as years, sum(claim_count) as claims from paths group by holder),
        examples as (select arg_max(holder, (years, holder)) as holder, claims from holders group by claims
        order by claims limit {SHOWN_PATHS})
        select * from paths inner join examples using (holder) order by claims, year
    """,
        coverage,
    )
    traces = []
    for claims, path in groupby(steps, lambda step: step["claims"]):
        years = list(path)
        x, y = (
            [*values(years, "year"), years[-1]["year"] + 1],
            [*values(years, "relativity"), years[-1]["next_relativity"]],
        )
        traces.append(line(f"{claims} claim{'s' * (claims != 1)}", x, y, text=charts.label(years[0]["holder"])))
    if traces:
        yield Chart(
            "Paths through the French scale",
            "Each line is a vehicle or contract of this book, "
            "from its at-fault claims: 5% off a clean year, and 25% on for a claim.",
            charts.figure(traces, axis("year", "d", dtick=1), axis("coefficient", rangemode="tozero")),
        )
