"""The part that a reviewer files: what was decided, what it rests on, and the rates."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby
from operator import itemgetter

from ratehouse import warehouse
from ratehouse.presentations.display import amount
from ratehouse.presentations.report import opening, provenance
from ratehouse.presentations.report.blocks import (
    About,
    Block,
    Book,
    Column,
    Table,
    Text,
    change,
    decimals,
    name,
    table,
    words,
)
from ratehouse.presentations.report.impact import impact_tables
from ratehouse.presentations.report.price_checks import price_checks
from ratehouse.presentations.report.printed_rates import printed_rates
from ratehouse.presentations.report.rating import NO_TARIFF
from ratehouse.warehouse import Row
from ratehouse.warehouse.readings import stored_assumption
from ratehouse_udfs.words import percent

VALIDATION = """
    select
        coverage, target, model_fits.model, converged, scores.gini, scores.total_gap,
        1 - scores.deviance / nullif(flat.deviance, 0) as explained
    from model_fits
    left join (from model_validation where scheme = 'folds') as scores using (coverage, target, model)
    left join (from model_validation where scheme = 'folds' and model = 'average') as flat using (coverage, target)
    where selected order by coverage, target
"""
SUBSIDIES = """
    from edit_subsidies where cut = 'factor' and abs(subsidy_share) >= 0.005
    qualify row_number() over (partition by coverage order by abs(subsidy) desc, factor, level) <= 4
    order by coverage, subsidy desc
"""
MOVED = """
    select edit, count(multiplier) as rows, min(multiplier) - 1 as least, max(multiplier) - 1 as most
    from applied_edits group by edit
"""
# A term is named if it makes a level this much dearer or cheaper.
LEAST_PROXY, MOST_PROXIES = 0.005, 4


def sign_off(book: Book) -> Iterator[Block]:
    if not book.rated_coverages:
        yield book.why_empty("tariff", NO_TARIFF)
        return
    parts = {
        "The decision": _decision(book),
        "The data, and what was left out": provenance.data_quality(book),
        "Assumptions": provenance.assumptions(book, is_filed=True),
        "Validation": _validation(book),
        "Price checks": price_checks(book, most_charts=0),
        "Edits": _edits(book),
        "Impact": impact_tables(book),
        "Controls, and what stands in for them": _controls(book),
        "Signatures": [_signatures()],
    }
    for number, (title, blocks) in enumerate(parts.items(), 1):
        yield Text(f"{number}. {title}", "heading")
        yield from _in_one_piece(blocks)
    yield from printed_rates(book)


def _in_one_piece(blocks: Iterable[Block]) -> Iterator[Block]:
    """A paper has no menu of coverages, and only its parts have headings."""
    for block in (each for each in blocks if each != About("coverage", "all")):
        is_heading = isinstance(block, Text) and block.kind == "heading"
        yield (
            Text(words(block.name), "label")
            if isinstance(block, About)
            else replace(block, kind="label")
            if is_heading
            else block
        )


def _decision(book: Book) -> Iterator[Block]:
    facts = {(row["kind"], row["name"]): row["value"] for row in book.rows("from build_info")}
    limits = [
        f"{verb} by at most {percent(float(facts['setting', key]))}"
        for verb, key in (("rise", "max_increase"), ("fall", "max_decrease"))
        if facts.get(("setting", key))
    ]
    held = "A contract's whole bill" if facts.get(("setting", "limits_apply_to")) == "contract" else "Each premium"
    yield Text(
        f"This is the tariff for {facts['setting', 'tariff_year']}, from the experience as at "
        f"{facts['setting', 'valuation_date']}. "
        + (f"{held} may {' and '.join(limits)} at renewal." if limits else "Renewals have no limit.")
    )
    yield from opening.decision_table(book)
    yield from opening.warnings(book)
    read = ("input_hash", "assumption_hash")
    if hashes := [f"{own} {value[:16]}" for (kind, own), value in sorted(facts.items()) if kind in read]:
        yield Text(f"The fingerprints of what was read are: {', '.join(hashes)}.", "small")


def _validation(book: Book) -> Iterator[Block]:
    yield table(
        "The models that set the price, on contracts that they did not see",
        book.rows(VALIDATION),
        [
            ("Coverage", "coverage", words),
            ("Of", "target", name),
            ("Model", "model", name),
            ("Converged", "converged", lambda converged: "yes" if converged else "no"),
            ("Deviance explained", "explained", lambda share: "-" if share is None else f"{round(share, 4) + 0.0:.2%}"),
            ("Gini", "gini", decimals(3)),
            ("Total gap", "total_gap", change),
        ],
        "At 0% explained, the factors do no better than one rate for all.",
    )


def _edits(book: Book) -> Iterator[Block]:
    if not (edits := stored_assumption(book.connection, "tariff_edits")):
        yield Text("The technical tariff was not edited.")
        return
    moved = {row["edit"]: row for row in book.rows(MOVED)}
    rows = [
        edit
        | {"number": number, "coverage": edit["coverage"] or "all", "term": edit["term"] or "all"}
        | {"levels": _levels(edit), "least": None, "most": None}
        | {"rows": None if (edit["term"] or "").startswith("experience") else 0}
        | moved.get(number, {})
        for number, edit in enumerate(edits, 1)
    ]
    columns: list[Column] = [
        ("", "number", amount),
        ("Action", "action", name),
        ("Coverage", "coverage", words),
        ("Term", "term", words),
        ("Levels", "levels", words),
        ("Value", "value", words),
        ("Rows moved", "rows", amount),
        ("Least move", "least", change),
        ("Greatest", "most", change),
    ]
    listed = table("Each edit, in the order that it applies", rows, columns, most_rows=len(rows))
    # A reason is never cut short.
    cells = [[*own, row["reason"]] for own, row in zip(listed.rows, rows, strict=True)]
    yield replace(listed, headers=[*listed.headers, "Reason"], is_text=[*listed.is_text, True], rows=cells)
    yield table(
        "What the edits cost in accuracy",
        book.rows("from edit_subsidies where cut = 'overall' order by coverage"),
        [("Coverage", "coverage", words), ("Accuracy lost", "accuracy_lost", percent)],
        "At 100%, the selected price tells risks apart no better than one price for all.",
    )
    if subsidies := book.rows(SUBSIDIES):
        yield table(
            "The largest subsidies",
            subsidies,
            [
                ("Coverage", "coverage", words),
                ("Factor", "factor", words),
                ("Level", "level", words),
                ("Vehicles", "vehicles", amount),
                ("Subsidy", "subsidy", amount),
                ("Of its technical price", "subsidy_share", change),
            ],
            "A level with a subsidy pays less than it is expected to cost. One with a negative subsidy pays for it.",
        )


def _levels(edit: Row) -> str:
    first, last = edit["from_level"], edit["to_level"]
    if first and last:
        return first if first == last else f"{first} to {last}"
    is_number = (first or "").lstrip("-").replace(".", "", 1).isdigit()
    return f"up to {last}" if last else f"{first} and over" if is_number else first or "all"


def _controls(book: Book) -> Iterator[Block]:
    has_table = warehouse.has_table(book.connection, "control_proxies")
    query = "from control_proxies order by factor, coverage, level, abs(proxy_effect) desc, term"
    if not (proxies := book.rows(query) if has_table else []):
        yield Text("No factor of a coverage with a premium is a control.")
    for factor, own in groupby(proxies, itemgetter("factor")):
        rows = []
        for _, group in groupby(own, itemgetter("coverage", "level")):
            terms = list(group)
            named = [each for each in terms[:MOST_PROXIES] if abs(each["proxy_effect"]) >= LEAST_PROXY]
            listed = ", ".join(f"{each['term']} {change(each['proxy_effect'])}" for each in named)
            rows.append(terms[0] | {"gap": terms[0]["price_ratio"] - 1, "terms": listed or "none"})
        yield table(
            f"The average price by {words(factor)}, which is not rated",
            rows,
            [
                ("Coverage", "coverage", words),
                ("Level", "level", words),
                ("Vehicles", "vehicles", amount),
                ("Average selected premium", "average_premium", decimals(2)),
                ("Against the average", "gap", change),
                ("Terms that stand in for it", "terms", words),
            ],
            "Beside each term is how much dearer the level is with it than without it. Prices are before loadings.",
        )


def _signatures() -> Table:
    rows = [[role, "", "", ""] for role in ("Prepared by", "Reviewed by", "Approved by")]
    return Table("", ["", "Name", "Date", "Signature"], [True] * 4, rows, "", style="signatures")
