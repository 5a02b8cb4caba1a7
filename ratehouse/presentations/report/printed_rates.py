"""The rate pages of the sign-off."""

from collections.abc import Iterator
from dataclasses import replace

from ratehouse.presentations.display import amount
from ratehouse.presentations.rate_pages import RatePage, rate_pages
from ratehouse.presentations.report.blocks import Block, Book, Table, Text, decimals, table, words
from ratehouse.warehouse import Row
from ratehouse_udfs.words import listed, percent

MOST_RATES, GRID_COLUMNS, LIST_ROWS = 30_000, 16, 30


def printed_rates(book: Book) -> Iterator[Block]:
    terms = {row["coverage"]: row for row in book.rows("from tariff_terms")}
    for coverage in book.rated_coverages:
        pages, room = rate_pages(book.connection, coverage), MOST_RATES // len(book.rated_coverages)
        yield Text(f"The rates of {'the book' if coverage == 'all' else words(coverage)}", "page" if pages else "label")
        if not pages:
            yield Text("There are none: it has no premium, is held without a tariff, or must be built again.", "empty")
            continue
        base, *others = pages
        yield Text(_rule(base.rows[0]["relativity"], terms[coverage]))
        if flat := [words(page.term) for page in others if page.is_flat]:
            yield Text(f"Every level of {listed(flat)} has a relativity of 1.")
        for page in (each for each in others if not each.is_flat):
            if len(page.rows) > room:
                yield Text(f"{words(page.term)} has {len(page.rows):,} rows. The committee's workbook has them all.")
            else:
                room -= len(page.rows)
                yield from (_grids(page) if page.is_joint else _lists(page))


def _rule(base: float, terms: Row) -> str:
    bounds = [
        f"{word} {value:g}"
        for word, keys, pick in (
            ("at least", ("coefficient_floor", "selected_floor"), max),
            ("at most", ("coefficient_cap", "selected_cap"), min),
        )
        if (value := pick((terms[key] for key in keys if terms[key] is not None), default=None)) is not None
    ]
    is_rated = terms["credibility_method"] != "none" and (terms["selected_floor"], terms["selected_cap"]) != (1, 1)
    loadings = [
        f"{label} {shown(terms[key])}"
        for label, key, shown in (
            ("safety", "safety", percent),
            ("a fixed cost of", "fixed_cost", decimals(2)),
            ("variable costs", "variable_cost", percent),
            ("commission", "commission", percent),
            ("profit", "profit", percent),
            ("a minimum premium of", "minimum_premium", decimals(2)),
            ("a fee of", "fee", decimals(2)),
            ("tax", "tax", percent),
        )
        if terms[key] and (terms["adds_loadings"] or key not in ("fixed_cost", "minimum_premium"))
    ]
    return (
        f"The base rate is {amount(base, 2)} for a vehicle-year. It is multiplied by one relativity from each table"
        + (", and by the contract's experience coefficient" + f", which is {listed(bounds)}" * bool(bounds)) * is_rated
        + (f". The loadings are {listed(loadings)}." if loadings else ". There are no loadings.")
    )


def _lists(page: RatePage) -> Iterator[Table]:
    """A long list is cut into columns that stand side by side."""
    is_edited = any(row["reason"] for row in page.rows)
    for start in range(0, len(page.rows), LIST_ROWS):
        shown = table(
            words(page.term) + ", continued" * bool(start),
            page.rows[start : start + LIST_ROWS],
            [
                ("Level", "level", words),
                *[("Technical", "technical_relativity", decimals(4))] * is_edited,
                ("Selected", "relativity", decimals(4)),
            ],
        )
        yield replace(shown, style="narrow")


def _grids(page: RatePage) -> Iterator[Table]:
    first = page.rows[0]
    others = " and ".join(words(each) for each in (first["second_factor"], first["third_factor"]) if each)
    for start in range(0, len(page.columns), GRID_COLUMNS):
        own = slice(start, start + GRID_COLUMNS)
        yield Table(
            f"{words(first['factor'])} down, and {others} across" + ", continued" * bool(start),
            ["", *map(words, page.columns[own])],
            [True, *[False] * GRID_COLUMNS],
            [[words(level), *(amount(each, 4) for each in line[own])] for level, line in page.lines],
            "",
            style="grid",
        )
