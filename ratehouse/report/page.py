"""The sections, in order, and the page that holds them."""

import json
from importlib.resources import files

import jinja2

from ratehouse import formats, warehouse
from ratehouse.report import experience_rating, overview, rating, reserving
from ratehouse.report.blocks import Book, Chart

SECTIONS = {
    "For the committee": overview.headlines,
    "Data quality": overview.data_quality,
    "The book, one factor at a time": rating.one_way,
    "Triangles": reserving.triangles,
    "Development": reserving.development,
    "Large losses": reserving.large_losses,
    "Relativities": rating.relativities,
    "Lift": rating.lift,
    "Credibility": experience_rating.credibility,
    "Bonus-malus": experience_rating.bonus_malus,
    "Impact": experience_rating.impact,
    "Assumptions": overview.assumptions,
}


def page(connection: warehouse.Connection, name: str) -> str:
    formats.present_as_current(connection)
    book = Book(connection)
    sections = {title: list(section(book)) for title, section in SECTIONS.items()}
    figures = [block.figure for blocks in sections.values() for block in blocks if isinstance(block, Chart)]
    template = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True).from_string(
        files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    )
    return template.render(
        name=name,
        sections=sections,
        # No text of a user's can close the script element.
        figures=json.dumps(figures, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
        plotly=files("plotly").joinpath("package_data/plotly.min.js").read_text(encoding="utf-8"),
    )
