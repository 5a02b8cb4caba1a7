"""The report's charts, one at a time, as Plotly figures."""

import html

from plotly.graph_objects import Figure

from ratehouse import warehouse
from ratehouse.errors import BadInput, suggestion
from ratehouse.presentations.report.blocks import Book, Chart
from ratehouse.presentations.report.reserving import development_chart
from ratehouse.presentations.report.terms import term_chart
from ratehouse.warehouse import formats

TERMS = """
    select distinct coverage, target, term, factor, second_factor from rate_tables
    where term not in ('base', 'cell adjustment') order by all
"""


def term_figure(connection: warehouse.Connection, term: str, target: str, coverage: str | None) -> Figure:
    formats.present_as_current(connection)
    terms = warehouse.rows(connection, TERMS)
    # A pair may be named in either order.
    turned = ":".join(reversed(term.split(":")))
    term = turned if any(row["term"] == turned for row in terms) else term
    for column, wanted in {"coverage": coverage, "target": target, "term": term}.items():
        known = list(dict.fromkeys(row[column] for row in terms))
        if wanted not in known and (wanted is not None or len(known) != 1):
            fault = (
                f"Name a {column}."
                if wanted is None
                else f'There is no {column} "{wanted}".{suggestion(wanted, known)}'
            )
            raise BadInput(f"{fault} The rate tables have {', '.join(known) or 'none'}.")
        terms = [row for row in terms if wanted in (row[column], None)]
    return _figure(term_chart(Book(connection), terms[0]["coverage"], terms[0]))


def development_figure(connection: warehouse.Connection, triangle: str) -> Figure:
    return _figure(development_chart(Book(connection), triangle))


def _figure(chart: Chart) -> Figure:
    figure = Figure(chart.figure)
    title = {"text": html.escape(chart.title, quote=False), "x": 0.01, "y": 0.97}
    return figure.update_layout(title=title, template="none", margin={"t": 80}, height=450)
