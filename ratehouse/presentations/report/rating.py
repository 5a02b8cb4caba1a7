"""The a priori tariff: one-way charts, base rates and lift."""

from collections.abc import Iterator

from ratehouse.presentations.report import charts
from ratehouse.presentations.report.blocks import (
    MOST_LEVELS,
    MOST_STEPS,
    About,
    Block,
    Book,
    Chart,
    change,
    decimals,
    name,
    of_coverage,
    table,
    words,
)
from ratehouse.presentations.report.charts import COLOURS, axis, line, points, values
from ratehouse.presentations.report.terms import terms
from ratehouse.warehouse import Row
from ratehouse_udfs.words import percent

NO_TARIFF = "There is no tariff: it needs policies and claims."


def _levels(book: Book, coverage: str, factor: str) -> list[Row]:
    """The most exposed levels, in their natural order. A number has all its steps."""
    query = f"""
        from relativities where coverage = {{}} and factor = {{}} and target = 'frequency' and exposure > 0
        qualify row_number() over (order by exposure desc, level)
            <= case when band_start is null then {MOST_LEVELS} else {MOST_STEPS} end
        order by band_start, regexp_replace(level, '[0-9.]+', ''), try_cast(regexp_extract(level, '[0-9.]+')
            as double), level
    """
    return book.rows(query, coverage, factor)


def one_way(book: Book) -> Iterator[Block]:
    if not book.rated_coverages:
        yield book.why_empty("tariff", NO_TARIFF)
    for coverage in book.rated_coverages:
        yield About("coverage", coverage)
        query = "from one_way_tables where coverage = {} and cut = {} and factor = {} and exposure > 0 order by level"
        cuts = [(name(cut), book.rows(query, coverage, cut, cut)[-MOST_LEVELS:]) for cut in ("year", "fleet_size")]
        cuts = [
            (title, [row | {"level": row["level"].split(": ")[-1]} for row in rows])
            for title, rows in cuts
            if len(rows) > 1 or not book.factors
        ]
        for factor in book.factors:
            by_level = {row["level"]: row for row in book.rows(query, coverage, "factor", factor)}
            cuts.append((factor, [row | by_level[row["level"]] for row in _levels(book, coverage, factor)]))
        for title, rows in cuts:
            yield Chart(
                f"Experience by {words(title)}",
                "As observed; other factors are not held equal. The grey bars are the exposure, so trust the levels "
                "that have some; a very thin one may lie off the scale. The frequency has its 95% interval.",
                charts.panels(_measures(rows), rows, title, "band_start"),
                is_large=True,
            )


def _measures(rows: list[Row]) -> list[tuple[charts.Attributes, charts.Attributes]]:
    """A trace and its axis, for each measure that the book has."""
    rows = [row | {"pure_premium": row["ultimate_cost"] and row["ultimate_cost"] / row["exposure"]} for row in rows]
    frequency = axis("frequency", ".1~%", range=[0, _top(rows, "frequency", "frequency_upper")])
    found = [(points("frequency", rows, "frequency", "frequency_lower", "frequency_upper"), frequency)]
    for title, key, style in (
        ("severity", "average_cost", ",.0f"),
        ("pure premium", "pure_premium", ",.0f"),
        ("loss ratio", "loss_ratio", ".0%"),
    ):
        if any(row[key] for row in rows):
            trace = line(title, range(len(rows)), values(rows, key), "markers", marker={"size": 7, "color": COLOURS[0]})
            # One large claim in a thin level must not flatten the others.
            thick = [row[key] or 0 for row in rows if row["exposure"] * len(rows) * 4 >= sum(values(rows, "exposure"))]
            top = min(max(row[key] or 0 for row in rows), 2.5 * max(thick) or float("inf"))
            found.append((trace, axis(title, style, range=[min(0, *thick), charts.rounded(1.08 * top)])))
    return found


def _top(rows: list[Row], value: str, upper: str) -> float:
    """The interval of a thin level must not flatten the others."""
    highest = max([row[value] or 0 for row in rows], default=0)
    return 1.08 * min(max([row[upper] or row[value] or 0 for row in rows], default=0), 1.6 * highest) or 1


def relativities(book: Book) -> Iterator[Block]:
    if not book.rated_coverages:
        yield book.why_empty("tariff", NO_TARIFF)
        return
    bases = book.rows("from base_rates order by coverage")
    has_costs = any(row["base_premium"] is not None for row in bases)
    yield table(
        "Base rates",
        bases,
        [
            ("Coverage", "coverage", words),
            ("Frequency", "base_frequency", percent),
            ("Severity", "base_severity", decimals(2)),
            ("Excess load", "excess_load", decimals(3)),
            ("Trend", "trend", decimals(3)),
        ],
        f"A vehicle's {'pure premium' if has_costs else 'frequency'} is the product of "
        + ("these" if has_costs else "the frequency and the trend")
        + ", and of one relativity from each of the terms below" * bool(book.factors)
        + ".",
    )
    yield from terms(book)


def lift(book: Book) -> Iterator[Block]:
    scores = book.rows("""
        select validation.*, case when fits.selected then fits.reason end as choice
        from model_validation as validation left join model_fits as fits using (coverage, target, model)
        where scheme = 'folds' order by coverage, target, validation.deviance
    """)
    if not scores:
        yield book.why_empty("tariff", "There are too few contracts with claims to hold any out.")
        return
    for coverage in book.rated_coverages:
        yield About("coverage", coverage)
        deciles = book.rows(
            """
            select decile, actual / volume as actual, expected / volume as expected
            from model_lift inner join model_fits using (coverage, target, model)
            where coverage = {} and target = 'frequency' and selected and scheme = 'folds' order by decile
        """,
            coverage,
        )
        if len(deciles) > 1:
            yield Chart(
                "Lift on contracts that the model did not see",
                "The steeper the lines, the better the tariff tells risks apart. "
                "The closer they are, the better its level.",
                charts.figure(
                    [
                        line(key, values(deciles, "decile"), values(deciles, column))
                        for key, column in (("actual", "actual"), ("forecast", "expected"))
                    ],
                    axis("tenth of exposure, by forecast", dtick=1),
                    axis("claims per vehicle-year", ".1~%", rangemode="tozero"),
                ),
            )
        yield table(
            "Models, out of fold",
            of_coverage(scores, coverage),
            [
                ("Target", "target", name),
                ("Model", "model", name),
                ("Deviance", "deviance", decimals(5)),
                ("Gini", "gini", decimals(3)),
                ("Total gap", "total_gap", change),
                ("Why it is used", "choice", words),
            ],
            "Lower deviance is better. The model named average has no factors.",
        )
