"""The sections, in order, and the page that holds them."""

import json
from importlib.resources import files

import jinja2

from ratehouse import warehouse
from ratehouse.presentations.report import experience_rating, overview, rating, reserving
from ratehouse.presentations.report.blocks import Block, Book, Chart, Text
from ratehouse.warehouse import formats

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
# The part of a build that a section reads.
PARTS = {
    rating.one_way: "studies",
    reserving.triangles: "reserves",
    reserving.development: "reserves",
    reserving.large_losses: "studies",
    rating.relativities: "tariff",
    rating.lift: "studies",
    experience_rating.credibility: "studies",
    experience_rating.bonus_malus: "bonus_malus",
    experience_rating.impact: "tariff",
}


def page(connection: warehouse.Connection, name: str) -> str:
    formats.present_as_current(connection)
    book = Book(connection)
    left_out = {row["name"]: row["value"] for row in book.rows("from build_info where kind = 'left_out'")}
    sections: dict[str, list[Block]] = {
        title: [Text(left_out[PARTS[section]], "empty")] if PARTS.get(section) in left_out else list(section(book))
        for title, section in SECTIONS.items()
    }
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
