"""The sections, in order, and the page that holds them."""

import json
from collections.abc import Callable, Iterable
from importlib.resources import files

import jinja2

from ratehouse import warehouse
from ratehouse.presentations.report import (
    experience_rating,
    impact,
    indication,
    monitoring,
    opening,
    price_checks,
    provenance,
    rating,
    reserving,
    sign_off,
)
from ratehouse.presentations.report.blocks import WHOLE_BOOK, About, Block, Book, Chart, Text
from ratehouse.warehouse import formats

# What a section says, and the part of a build that it reads.
Sections = dict[str, tuple[Callable[[Book], Iterable[Block]], str | None]]
PRICING: Sections = {
    "For the committee": (opening.headlines, None),
    "Rate indication": (indication.indication, "indication"),
    "Impact": (impact.impact, "tariff"),
    "Relativities": (rating.relativities, "tariff"),
    "Price checks": (price_checks.price_checks, "tariff"),
    "Lift": (rating.lift, "studies"),
    "One factor at a time": (rating.one_way, "studies"),
    "Credibility": (experience_rating.credibility, "studies"),
    "Bonus-malus": (experience_rating.bonus_malus, "bonus_malus"),
    "Development": (reserving.development, "reserves"),
    "Triangles": (reserving.triangles, "reserves"),
    "Large losses": (reserving.large_losses, "studies"),
    "Data quality": (provenance.data_quality, None),
    "Assumptions": (provenance.assumptions, None),
    "Sign-off": (sign_off.sign_off, "tariff"),
}
MONITORING: Sections = {
    "For the committee": (monitoring.headlines, None),
    "By period": (monitoring.by_period, None),
    "By level": (monitoring.by_level, None),
    "Lift": (monitoring.lift, None),
    "Mix of risks": (monitoring.mix, None),
    "Data quality": (provenance.data_quality, None),
    "Assumptions": (provenance.assumptions, None),
}


def page(connection: warehouse.Connection, name: str) -> str:
    formats.present_as_current(connection)
    book, is_monitoring = Book(connection), warehouse.is_monitoring(connection)
    left_out = {row["name"]: row["value"] for row in book.rows("from build_info where kind = 'left_out'")}
    sections = {
        title: _parts([Text(left_out[part], "empty")] if part in left_out else section(book))
        for title, (section, part) in (MONITORING if is_monitoring else PRICING).items()
    }
    parts = [part for each in sections.values() for part in each]
    abouts = dict.fromkeys(about for about, _ in parts if about.subject)
    figures = [block.figure for _, blocks in parts for block in blocks if isinstance(block, Chart)]
    template = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True).from_string(
        files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    )
    return template.render(
        title="Monitoring report" if is_monitoring else "Pricing report",
        name=name,
        sections=sections,
        choices={each.subject: [about.name for about in abouts if about.subject == each.subject] for each in abouts},
        # No text of a user's can close the script element.
        figures=json.dumps(figures, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
        plotly=files("plotly").joinpath("package_data/plotly.min.js").read_text(encoding="utf-8"),
    )


def _parts(blocks: Iterable[Block]) -> list[tuple[About, list[Block]]]:
    """The blocks about the whole book, and then those about each coverage or triangle."""
    parts: dict[About, list[Block]] = {WHOLE_BOOK: []}
    about = WHOLE_BOOK
    for block in blocks:
        if isinstance(block, About):
            about = block
        else:
            parts.setdefault(about, []).append(block)
    return [(about, own) for about, own in parts.items() if own]
