"""The tariff's terms: their ranking, and a picture of each curve, category, map and pair."""

from collections.abc import Iterator
from itertools import groupby
from math import cos, exp, log, radians
from operator import itemgetter

from ratehouse import warehouse
from ratehouse.presentations.report import charts
from ratehouse.presentations.report.blocks import (
    MOST_LEVELS,
    MOST_STEPS,
    About,
    Block,
    Book,
    Chart,
    Text,
    decimals,
    name,
    table,
    words,
)
from ratehouse.presentations.report.charts import COLOURS, axis, line, points, values
from ratehouse.presentations.report.details import details
from ratehouse.warehouse import Row
from ratehouse_udfs.words import percent

MOST_CHARTS = 400
# A map of more places shows the averages of a grid. The budget is shared by the coverages.
MAP_POINTS = 24_000
# Blue is cheaper and red dearer, which colour-blind readers can tell apart.
SCALE = [[0, "#2166ac"], [0.25, "#92c5de"], [0.5, "#f4f4f4"], [0.75, "#f4a582"], [1, "#b2182b"]]
# A row of several steps is drawn as wide as they are.
LEVELS = """
    with experience as (
        select level, sum(ultimate_count) / sum(expected_count) as frequency,
            sum(ultimate_capped_cost) / sum(expected_cost)
                / nullif(sum(ultimate_count) / sum(expected_count), 0) as severity
        from actual_vs_expected where coverage = {0} and factor = {2} group by level having sum(expected_count) > 0
    )
    select
        rates.* replace (
            steps.level as level, steps.exposure as exposure,
            if(is_step, band_start, null) as lower_bound
        ),
        rates.level as rate_level,
        rates.relativity * case when rates.target = 'frequency' then frequency else severity end as observed
    from (select *, coalesce(lower_bound, upper_bound) is not null as is_step from rate_tables) as rates
    inner join relativities as steps
        on (steps.coverage, steps.target, steps.factor) = ({0}, {1}, {2}) and if(
            is_step,
            band_start >= coalesce(rates.lower_bound, '-inf') and band_start < coalesce(rates.upper_bound, 'inf'),
            rates.level = steps.level
        )
    left join experience on steps.level = experience.level
    where (rates.coverage, rates.target, rates.factor) = ({0}, {1}, {2})
        and second_factor is null and term <> 'cell adjustment'
    order by position, band_start
"""


def terms(book: Book) -> Iterator[Block]:
    for coverage in book.rated_coverages if book.factors else []:
        yield About("coverage", coverage)
        if warehouse.has_table(book.connection, "term_gains"):
            yield from _ranking(book, coverage)
        if warehouse.has_table(book.connection, "tariff_details"):
            yield from details(book, coverage)
        listed = book.rows(
            """
            select target, term, factor, second_factor, max(relativity) - min(relativity) < 1e-9 as is_flat
            from rate_tables where coverage = {} and term not in ('base', 'cell adjustment') group by all
            order by target, second_factor nulls first, term
            """,
            coverage,
        )
        shown = [term for term in listed if not term["is_flat"]]
        most = max(MOST_CHARTS // len(book.rated_coverages), 20)
        for term in shown[:most]:
            yield term_chart(book, coverage, term)
        if shown[most:]:
            yield Text(f"{len(shown) - most} more terms are in rate_tables.")
        for target, flat in groupby((term for term in listed if term["is_flat"]), lambda term: term["target"]):
            yield Text(f"Flat on {target}, and so not drawn: {', '.join(words(term['term']) for term in flat)}.")


def term_chart(book: Book, coverage: str, term: Row) -> Chart:
    return _pair(book, coverage, term) if term["second_factor"] else _single(book, coverage, term)


def _ranking(book: Book, coverage: str) -> Iterator[Block]:
    if rows := book.rows(
        "from term_gains where coverage = {} and in_tariff and spread > 0 order by target, rank", coverage
    ):
        yield table(
            "Terms, by what they gain out of fold",
            rows,
            [
                ("Target", "target", name),
                ("Term", "term", words),
                ("Kind", "kind", name),
                ("Gain", "gain", decimals(1)),
                ("Its error", "gain_error", decimals(1)),
                ("Typical effect", "spread", percent),
                ("Parameters", "degrees_of_freedom", decimals(1)),
            ],
            "The gain is the deviance that a term saves on contracts that the fit did not see. "
            "A gain under twice its error could be chance.",
        )


def _single(book: Book, coverage: str, term: Row) -> Chart:
    target, factor = term["target"], term["factor"]
    rows = book.rows(LEVELS, coverage, target, factor)
    if any(row["latitude"] is not None for row in rows):
        return _map(book, coverage, term)
    steps = sum(row["lower_bound"] is not None or row["upper_bound"] is not None for row in rows)
    is_curve, note = 2 < steps <= MOST_STEPS, ""
    most = MOST_STEPS if is_curve else MOST_LEVELS
    if len(rows) > most:
        note = f" These are the {most} most exposed of {len(rows):,} levels."
        rows = sorted(sorted(rows, key=lambda row: -row["exposure"])[:most], key=lambda row: row["position"])
    places = list(range(len(rows)))
    observed = line(
        "observed",
        places,
        values(rows, "observed"),
        "markers",
        marker={"size": 5, "color": COLOURS[1], "symbol": "x-thin", "line": {"width": 1.2, "color": COLOURS[1]}},
    )
    if is_curve:
        traces = _curve(rows[:steps]) + [_levels(rows, steps) | {"showlegend": False}] * (steps < len(rows))
    else:
        traces = [_levels(rows, 0)]
    figure = charts.over_exposure(
        [*traces, observed], rows, factor, axis("times the base level", range=_range(rows)), "lower_bound"
    )
    return Chart(
        f"{target.capitalize()} by {words(factor)}",
        f"What each {'step' if is_curve else 'level'} multiplies the rate by, with a 95% interval against the base. "
        f"The observed values hold the other terms equal.{note}",
        charts.with_line_at_one(figure),
    )


def _curve(rows: list[Row]) -> list[charts.Attributes]:
    places = list(range(len(rows)))
    low, high = (
        [charts.rounded(row[end] or row["relativity"]) for row in rows]
        for end in ("relativity_lower", "relativity_upper")
    )
    band = {
        "fill": "toself",
        "fillcolor": "rgba(0,114,178,0.18)",
        "line": {"width": 0, "shape": "hvh"},
        "hoverinfo": "skip",
    }
    names = [charts.label(row["rate_level"]) for row in rows]
    return [
        line("95% interval", places + places[::-1], low + high[::-1], "lines", **band),
        line(
            "tariff",
            places,
            values(rows, "relativity"),
            "lines",
            line={"color": COLOURS[0], "width": 2, "shape": "hvh"},
            text=names,
            hoverinfo="text+y",
        ),
    ]


def _levels(rows: list[Row], first: int) -> charts.Attributes:
    return points("tariff", rows[first:], "relativity", "relativity_lower", "relativity_upper", first)


def _range(rows: list[Row]) -> list[float]:
    """The observed values of thin levels must not flatten the tariff."""
    least = sum(row["exposure"] for row in rows) / len(rows) / 4
    shown = [row[key] for row in rows for key in ("relativity", "relativity_lower", "relativity_upper")]
    shown += [row["observed"] for row in rows if row["exposure"] > least]
    low, high = min(filter(None, shown)), min(max(filter(None, shown)), 2 * max(values(rows, "relativity")))
    return [charts.rounded(each) for each in (low - 0.08 * (high - low), high + 0.08 * (high - low))]


def _map(book: Book, coverage: str, term: Row) -> Chart:
    most = max(MAP_POINTS // (2 * len(book.rated_coverages)), 900)
    places = book.rows(
        f"""
        with places as (
            select *, count(*) over () as places, sum(exposure * relativity) over () / sum(exposure) over () as average,
                greatest(max(latitude) over () - min(latitude) over (), max(longitude) over () - min(longitude) over ())
                / {int(most**0.5)} as side
            from rate_tables where coverage = {{}} and target = {{}} and term = {{}} and latitude is not null
        )
        select avg(latitude) as latitude, avg(longitude) as longitude, min(level) as level, min(places) as places,
            avg(relativity) / min(average) as relativity
        from places
        group by case when places <= {most} then [position] else [latitude // side, longitude // side]::bigint[] end
        order by abs(ln(avg(relativity) / min(average))), level
        """,
        coverage,
        term["target"],
        term["term"],
    )
    is_grid = places[0]["places"] > most
    colours = _colours([place["relativity"] for place in places], "c")
    marker = {
        "size": max(3, min(12, round(230 / len(places) ** 0.5))),
        "color": [round(log(place["relativity"]), 3) for place in places],
        **colours,
    }
    labels = [f"{charts.label(place['level'])}{' and around' * is_grid}: {place['relativity']:.2f}" for place in places]
    x, y = ([round(place[key], 4) for place in places] for key in ("longitude", "latitude"))
    # A degree of longitude is shorter away from the equator.
    stretch = 1 / max(cos(radians(sum(y) / len(y))), 0.1)
    return Chart(
        f"{term['target'].capitalize()} by {words(term['factor'])}",
        "Each place against the average place, other terms held equal. Red is dearer, and blue is cheaper."
        + " A dot averages the places near it." * is_grid,
        charts.figure(
            [line("places", x, y, "markers", marker=marker, text=labels, hoverinfo="text")],
            axis("longitude", zeroline=False),
            axis("latitude", zeroline=False, scaleanchor="x", scaleratio=charts.rounded(stretch)),
        ),
    )


def _pair(book: Book, coverage: str, term: Row) -> Chart:
    rows = book.rows(
        "from rate_tables where coverage = {} and target = {} and term = {} order by position",
        coverage,
        term["target"],
        term["term"],
    )
    # The lines of a triple are the combinations of its last two factors, in a block for each level of the shorter.
    sides = ["second_", "third_"] if rows[0].get("third_factor") else ["second_"]
    place = itemgetter(*sorted((f"{side}position" for side in sides), key=lambda key: max(row[key] for row in rows)))
    whole = [list(each) for _, each in groupby(sorted(rows, key=place), place)]
    grid = [each[:MOST_STEPS] for each in whole[:MOST_STEPS]]
    rows, others = [row for each in grid for row in each], [rows[0][f"{side}factor"] for side in sides]
    names = [", ".join(each[0][f"{side}level"] for side in sides) for each in grid]
    heat = {
        "type": "heatmap",
        "z": [[round(log(row["relativity"]), 3) for row in each] for each in grid],
        "text": [[f"{row['relativity']:.2f}" for row in each] for each in grid],
        "hoverinfo": "text",
        "xgap": 1,
        "ygap": 1,
        **({"texttemplate": "%{text}"} if len(rows) <= 100 else {}),
        **_colours([row["relativity"] for row in rows], "z"),
    }
    is_cut = max(len(whole), len(whole[0])) > MOST_STEPS
    return Chart(
        f"{term['target'].capitalize()} by {words(term['factor'])} and {' and '.join(map(words, others))}",
        "What the table multiplies the rate by, on top of each factor's own table."
        + f" At most {MOST_STEPS} levels of each are shown." * is_cut,
        charts.figure(
            [heat],
            charts.categories(term["factor"], values(grid[0], "level"), 1 + len(grid[0]) // 25),
            charts.categories(", ".join(others), names, 1 + len(names) // 14),
        ),
    )


def _colours(relativities: list[float], prefix: str) -> charts.Attributes:
    """A scale of log relativities, even around 1, and never so narrow that a faint effect looks strong."""
    reach = max(0.2, *(abs(log(each)) for each in relativities))
    ticks = [round(share * reach, 4) for share in (-0.9, -0.45, 0, 0.45, 0.9)]
    bar = {"tickvals": ticks, "ticktext": [f"{exp(each):.2f}" for each in ticks], "thickness": 10}
    return {f"{prefix}min": -round(reach, 4), f"{prefix}max": round(reach, 4), "colorscale": SCALE, "colorbar": bar}
