"""What the rate tables gain in accuracy as they grow."""

from collections.abc import Iterator
from itertools import groupby

from ratehouse.presentations.report import charts
from ratehouse.presentations.report.blocks import Block, Book, Chart
from ratehouse.presentations.report.charts import COLOURS, axis, line, values

DETAILS = """
    with own as (
        select details.*, 1 - details.deviance / flat.deviance as explained, 2 * gap_error / flat.deviance as margin
        from tariff_details as details inner join model_validation as flat using (coverage, target)
        where coverage = {} and model = 'average' and scheme = 'folds' and flat.deviance > 0
            and details.deviance is not null
    )
    select target, rate_rows, explained, max(margin) as margin, bool_or(selected) as selected,
        string_agg(detail, ', ' order by detail) as details
    from own group by target, rate_rows, explained
    window whole as (partition by target)
    qualify bool_or(bool_or(selected)) over whole and min(rate_rows) over whole < max(rate_rows) over whole
    order by target, min(detail)
"""


def details(book: Book, coverage: str) -> Iterator[Block]:
    for target, own in groupby(book.rows(DETAILS, coverage), lambda row: row["target"]):
        rows = list(own)
        trace = line(
            "detail",
            values(rows, "rate_rows"),
            values(rows, "explained"),
            "lines+markers+text",
            text=values(rows, "details"),
            textposition="top left",
            cliponaxis=False,
            marker={"size": 9, "color": [COLOURS[1 if row["selected"] else 0] for row in rows]},
            error_y={"type": "data", "array": values(rows, "margin"), "thickness": 1.2, "width": 3},
        )
        yield Chart(
            f"{target.capitalize()}: accuracy against the size of the tables",
            "Each point is a value of tariff_detail, and the orange one is this tariff. "
            "A bar is twice the error of the difference from it.",
            charts.figure([trace], axis("rows of rate_tables", ",d"), axis("deviance explained out of fold", ".2~%")),
        )
