"""Triangles, their development, and large losses."""

from collections.abc import Iterator
from itertools import groupby

from ratehouse.presentations.display import amount
from ratehouse.presentations.report import charts
from ratehouse.presentations.report.blocks import (
    MOST_GIVEN_TRIANGLES,
    WHOLE_BOOK,
    About,
    Block,
    Book,
    Chart,
    Text,
    about_triangle,
    decimals,
    name,
    table,
    words,
)
from ratehouse.presentations.report.charts import axis, line, values
from ratehouse.presentations.report.reserve_choices import by_method, diagnostics
from ratehouse.warehouse import Row

MOST_PERIODS, MOST_CURVES = 60, 12
NO_TRIANGLES = "There is no triangle: claims need report dates, settlement dates or movements."


def _cells(book: Book, triangle: str) -> list[Row]:
    query = f"""
        from completed_triangles where triangle = {{}}
        qualify dense_rank() over (order by origin desc) <= {MOST_PERIODS}
            and dense_rank() over (order by age) <= {MOST_PERIODS}
        order by origin, age
    """
    cells = book.rows(query, triangle)
    is_yearly = all(cell["origin"].month == 1 for cell in cells)
    return [cell | {"origin": f"{cell['origin']:%Y}" if is_yearly else f"{cell['origin']:%Y-%m}"} for cell in cells]


def triangles(book: Book) -> Iterator[Block]:
    if not book.triangles:
        yield book.why_empty("reserving", NO_TRIANGLES)
    for triangle in book.triangles:
        yield about_triangle(triangle)
        known = {
            (cell["origin"], cell["age"]): cell["incremental"]
            for cell in _cells(book, triangle["triangle"])
            if not cell["is_projected"]
        }
        origins, ages = (sorted({key[position] for key in known}) for position in (0, 1))
        heat = {
            "type": "heatmap",
            "x": list(map(str, ages)),
            "y": origins,
            "xgap": 1,
            "ygap": 1,
            "hoverongaps": False,
            "zmid": 0,
            "z": [[charts.rounded(known.get((origin, age))) for age in ages] for origin in origins],
            "colorscale": [[0, charts.COLOURS[1]], [0.5, "#f3f6f9"], [1, charts.COLOURS[0]]],
            "texttemplate": "%{z:.3~s}" * (len(ages) <= 11 and len(origins) <= 14),
            "showscale": len(ages) > 11 or len(origins) > 14,
            "colorbar": {"thickness": 10, "title": {"text": "amount"}},
        }
        plain: charts.Attributes = {"type": "category", "showgrid": False}
        yield Chart(
            f"{words(triangle['triangle'])}: amounts added at each age",
            "Each row is an occurrence period. Blue is a rise and orange a fall; "
            "a diagonal that stands out is a calendar effect.",
            charts.figure([heat], axis("age, in months", **plain), axis("origin", autorange="reversed", **plain)),
        )


def development(book: Book) -> Iterator[Block]:
    if not book.triangles:
        yield book.why_empty("reserving", NO_TRIANGLES)
        return
    if sum(each["coverage"] is None for each in book.triangles) == MOST_GIVEN_TRIANGLES:
        yield Text(f"The report shows the {MOST_GIVEN_TRIANGLES} largest triangles. The warehouse has them all.")
    yield from by_method(book)
    yield WHOLE_BOOK
    if split := book.rows(
        "select coverage, sum(columns('paid|rbns|ibner|ibnyr|ultimate')) from reserve_split group by all order by all"
    ):
        yield table(
            "From paid to ultimate",
            split,
            [
                ("Coverage", "coverage", words),
                ("Paid", "paid", amount),
                ("Case reserves (RBNS)", "rbns", amount),
                ("Growth of known claims (IBNER)", "ibner", amount),
                ("Not yet reported (IBNyR)", "ibnyr", amount),
                ("Ultimate", "ultimate", amount),
            ],
            "The reserve is this ultimate less what is paid."
            if all(row["paid"] is not None for row in split)
            else "Where no payment is dated, the reserve is this ultimate less what is already incurred.",
        )
    for triangle in book.triangles:
        yield about_triangle(triangle)
        yield development_chart(book, triangle["triangle"])
    yield from diagnostics(book)
    yield WHOLE_BOOK
    if failed := book.rows("from reserving_checks where not passed order by all"):
        columns = [("Triangle", "triangle", words), ("Test", "test", name), ("Verdict", "verdict", words)]
        yield table("Tests that fail, and ratios that drift", failed, columns)  # type: ignore[arg-type]


def development_chart(book: Book, triangle: str) -> Chart:
    origins = [(origin, list(cells)) for origin, cells in groupby(_cells(book, triangle), lambda cell: cell["origin"])]
    traces = []
    for number, (origin, cells) in enumerate(origins[-MOST_CURVES:]):
        known = [cell for cell in cells if not cell["is_projected"]]
        # Later origins are darker.
        colour = f"hsl(203, 85%, {78 - 58 * number // max(min(len(origins), MOST_CURVES) - 1, 1)}%)"
        traces.append(line(origin, values(known, "age"), values(known, "cumulative"), line={"color": colour}))
        future = cells[max(len(known) - 1, 0) :]
        traces.append(
            line(
                origin,
                values(future, "age"),
                values(future, "cumulative"),
                "lines",
                line={"color": colour, "dash": "dot"},
                showlegend=False,
            )
        )
    return Chart(
        f"{words(triangle)}: development by origin",
        "Solid lines are known, and any dotted ones are Chain Ladder's forecast. "
        "A curve that still climbs at the right needs a tail.",
        charts.figure(traces, axis("age, in months"), axis("cumulative amount", "~s", rangemode="tozero")),
    )


def large_losses(book: Book) -> Iterator[Block]:
    fits = book.rows("from large_loss_fits order by coverage")
    if not fits:
        yield Text("There are no claim amounts.", "empty")
        return
    yield table(
        "The tail",
        fits,
        [
            ("Coverage", "coverage", words),
            ("Threshold", "threshold", amount),
            ("Basis", "basis", name),
            ("Suggested", "suggested_threshold", amount),
            ("Claims above", "claims_above", amount),
            ("Pareto shape", "shape", decimals(2)),
            ("Excess observed", "observed_excess", amount),
            ("Excess expected", "expected_excess", amount),
            ("Note", "note", words),
        ],
        "A suggested threshold caps nothing until it is given. From a shape of 0.5, the variance is infinite.",
    )
    for coverage in book.coverages:
        yield About("coverage", coverage)
        series = book.rows(
            "from large_loss_series where coverage = {} and basis = 'rank' and claims_above >= 5 "
            "order by threshold, claims_above desc",
            coverage,
        )
        if len(series) > 1:
            series = [row for row in series if row["share_of_claims"] <= 0.6]
            yield Chart(
                "Mean excess",
                "A line that rises shows a heavy tail, and a Pareto law fits from where it becomes straight.",
                charts.figure(
                    [line("mean excess", values(series, "threshold"), values(series, "mean_excess"))],
                    axis("threshold, as-if cost", "~s"),
                    axis("mean amount above it", "~s", rangemode="tozero"),
                ),
            )
            yield Chart(
                "Hill's estimator",
                "Read the tail's shape where the curve is flat. The higher it is, the heavier the tail.",
                charts.figure(
                    [line("shape", values(series, "claims_above"), values(series, "hill"))],
                    axis("largest claims used", "~s", type="log", dtick="D2"),
                    axis("shape", rangemode="tozero"),
                ),
            )
