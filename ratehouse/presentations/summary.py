"""The closing summary of a build, for an actuary."""

import html
import textwrap
from collections.abc import Callable
from dataclasses import dataclass

from ratehouse.presentations.display import amount, printable, table, with_interval
from ratehouse.presentations.notes import grouped_notes
from ratehouse.warehouse import Row
from ratehouse_udfs.words import counted, percent

Read = Callable[[str], list[Row]]
MOST_TRIANGLES = 12
MOVED = "Moved by more than chance"
HEADINGS = {
    "warning": "Warnings",
    "rejected": "Rejected",
    "excluded": "Excluded",
    "assumed": "Assumed",
    "fallback": "Fallbacks",
    "skipped": "Skipped",
}
# Under each heading, what bears most on a price comes first.
TOPICS = [
    "demo",
    "selection",
    "tariff",
    "price_checks",
    "loadings",
    "quality",
    "fits",
    "credibility",
    "indication",
    "inflation",
    "large_losses",
]
# Triangles that come from the claims are in the experience, if that was built.
RESERVES = """
    select reserve_totals.*, count(*) over () as triangles from reserve_totals inner join triangles using (triangle)
    where method = 'calibrated' and (coverage is null or {every})
    order by abs(reserve) desc nulls last, triangle limit {most}
"""
BLENDS = RESERVES.replace("method = 'calibrated'", "method = 'blend' and measure = 'paid'")


@dataclass(frozen=True)
class Figures:
    title: str
    headers: list[str]
    rows: list[list[str]]


@dataclass(frozen=True, repr=False)
class Summary:
    """It prints as text, and shows as HTML in a notebook."""

    alerts: list[str]
    tables: list[Figures]
    notes: dict[str, list[str]]
    next_query: str

    def __str__(self) -> str:
        parts = [*self.alerts, *(f"{each.title}\n{table(each.headers, each.rows)}" for each in self.tables)]
        parts += ["\n".join([heading, *map(_bullet, messages)]) for heading, messages in self.notes.items()]
        return "\n\n".join(parts)

    __repr__ = __str__

    def _repr_html_(self) -> str:
        parts = [f"<p><strong>{html.escape(alert)}</strong></p>" for alert in self.alerts]
        for each in self.tables:
            rows = "".join(f"<tr>{_tagged('td', row)}</tr>" for row in each.rows)
            parts.append(f"{_tagged('h4', [each.title])}<table><tr>{_tagged('th', each.headers)}</tr>{rows}</table>")
        for heading, messages in self.notes.items():
            is_open = heading in (MOVED, HEADINGS["rejected"], HEADINGS["warning"])
            title = _tagged("summary", [f"{heading} ({len(messages)})"])
            parts.append(f"<details{' open' * is_open}>{title}<ul>{_tagged('li', messages)}</ul></details>")
        # The classes stop a notebook from reading two dollar signs as mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def summary(read: Read) -> Summary:
    """`read` runs a query on either engine."""
    tables = {row.get("name") or row.get("tableName") for row in read("show tables")}
    notes = read("select * from build_notes order by topic, message")
    alerts = [note["message"] for note in notes if note["topic"] == "no_price"]
    listed = _by_heading(grouped_notes([note for note in notes if note["topic"] != "no_price"]))
    if "monitoring_totals" in tables:
        return _of_monitoring(read, listed)

    book, tariff = (read(f"select * from {name} order by coverage") for name in ("book_summary", "tariff_summary"))
    indications = read("select * from rate_indications order by coverage") if "rate_indications" in tables else []
    reserves = read(RESERVES.format(every=not book, most=MOST_TRIANGLES))
    figures = [_indication(indications, tariff)] if indications else []
    terms = {row["coverage"]: row for row in read("select * from tariff_terms")}
    figures += [_tariff(tariff, terms, read)] if tariff else []
    figures += _selection(tariff, terms, read) if "edit_subsidies" in tables else []
    figures += [_experience(book)] if book else []
    figures += [_reserves(reserves)] if reserves else []
    blends = read(BLENDS.format(every=not book, most=MOST_TRIANGLES)) if reserves else []
    figures += [_reserves(blends, "Left to pay, by the blend of methods", "90% range")] if blends else []

    next_table = "claim_costs"
    if tariff:
        next_table = "tariff_cells order by exposure desc"
    elif reserves or any(row["reserve"] is not None for row in book):
        next_table = "reserve_totals order by triangle"
    return Summary(alerts + _renewal(tariff), figures, listed, f"select * from {next_table} limit 20")


def _by_heading(notes: list[Row]) -> dict[str, list[str]]:
    notes = sorted(notes, key=lambda note: [*TOPICS, note["topic"]].index(note["topic"]))
    messages = {
        heading: [printable(note["message"]) for note in notes if note["kind"] == kind and not note.get("is_aside")]
        for kind, heading in HEADINGS.items()
    }
    if asides := sum(bool(note.get("is_aside")) for note in notes):
        messages[HEADINGS["fallback"]].append(
            f"The table build_notes has {counted(asides, 'more note')}, on models that set no price and no reserve."
        )
    return {heading: each for heading, each in messages.items() if each}


def _of_monitoring(read: Read, notes: dict[str, list[str]]) -> Summary:
    totals = read("select * from monitoring_totals order by coverage")
    moved = read("select message from monitoring_alerts order by abs(z) desc, message")
    headers = ["coverage", "exposure", "claims", "expected", "actual / expected", "in cost", "explained"]
    headers += ["by the rate tables alone", "gini"]
    rows = [
        [
            row["coverage"],
            amount(row["exposure"]),
            amount(row["claim_count"]),
            amount(row["expected_count"]),
            with_interval(row, "count_ratio"),
            with_interval(row, "cost_ratio"),
            percent(row["deviance_explained"]),
            percent(row["prior_deviance_explained"]),
            amount(row["gini"], 3),
        ]
        for row in totals
    ]
    if any(row.get("selected_ratio") and abs(row["selected_ratio"] - row["cost_ratio"]) > 1e-9 for row in totals):
        headers.append("cost / selected")
        rows = [[*cells, amount(row["selected_ratio"], 2)] for cells, row in zip(rows, totals, strict=True)]
    if moved:
        notes = {MOVED: [printable(row["message"]) for row in moved]} | notes
    is_tested = any(row["count_ratio"] is not None for row in totals)
    return Summary(
        ["Nothing has moved by more than chance."] * (is_tested and not moved),
        [Figures(f"The tariff against later experience, as at {totals[0]['valuation_date']}", headers, rows)],
        notes,
        "select * from monitoring_levels order by exposure desc limit 20",
    )


def _indication(indications: list[Row], tariff: list[Row]) -> Figures:
    changes = {row["coverage"]: row.get("technical_change", row["rate_change"]) for row in tariff}
    headers = ["coverage", "on-level premium", "loss ratio", "indicated", "credibility", "weighted", "new tariff"]
    rows = [
        [
            row["coverage"],
            amount(row["on_level_premium"]),
            percent(row["loss_ratio"]),
            percent(row["indicated_change"], signed=True),
            percent(row["credibility"]),
            percent(row["weighted_change"], signed=True),
            percent(changes.get(row["coverage"]), signed=True),
        ]
        for row in indications
    ]
    return Figures(f"Indicated change in rates, from {indications[0]['effective_date']}", headers, rows)


def _renewal(tariff: list[Row]) -> list[str]:
    """A sentence, if a target or a limit moves the renewal premiums."""
    compared = [row for row in tariff if row.get("renewal_change") is not None]
    capped, floored = (sum(row[key] for row in compared) for key in ("capped_contracts", "floored_contracts"))
    factor = next((row["base_rate_factor"] for row in compared if row["base_rate_factor"] != 1), None)
    if not (factor or capped + floored):
        return []
    change = sum(row["current_premium"] * row["renewal_change"] for row in compared) / sum(
        row["current_premium"] for row in compared
    )
    return [
        f"Renewal premiums move by {percent(change, signed=True)}"
        + (f", with the tariff multiplied by {factor:.4f}" if factor else "")
        + f". The limits hold {counted(capped, 'rise')} and {counted(floored, 'fall')}."
    ]


def _experience(book: list[Row]) -> Figures:
    headers = ["coverage", "exposure", "claims", "frequency", "average cost", "loss ratio", "reserve", "90% range"]
    rows = [
        [
            row["coverage"],
            amount(row["exposure"]),
            amount(row["claim_count"]),
            percent(row["frequency"]),
            amount(row["average_cost"]),
            percent(row["loss_ratio"]),
            amount(row["reserve"]),
            _range(row["reserve_percentile_05"], row["reserve_percentile_95"]),
        ]
        for row in book
    ]
    return Figures(f"Experience, as at {book[0]['valuation_date']}", headers, rows)


def _tariff(tariff: list[Row], terms: dict[str, Row], read: Read) -> Figures:
    selected = read("select * from model_fits where selected and target = 'frequency'")
    models = {row["coverage"]: row["model"] for row in selected}
    headers = ["coverage", "contracts", "pure", "commercial", "rate change", "frequency model", "experience rating"]
    rows = [
        [
            row["coverage"],
            amount(row["contracts"]),
            amount(row["average_pure_premium"], 2),
            amount(row["average_commercial_premium"], 2),
            percent(row["rate_change"], signed=True),
            models.get(row["coverage"], "-"),
            terms[row["coverage"]]["credibility_method"],
        ]
        for row in tariff
    ]
    return Figures(f"Tariff for {tariff[0]['tariff_year']}, average premium per vehicle-year", headers, rows)


def _selection(tariff: list[Row], terms: dict[str, Row], read: Read) -> list[Figures]:
    """Only if there are edits or targets."""
    lost = {row["coverage"]: row["accuracy_lost"] for row in read("select * from edit_subsidies where cut = 'overall'")}
    headers = ["coverage", "basis", "target", "technical", "selected", "renewals", "accuracy lost"]
    rows = [
        [
            row["coverage"],
            terms[row["coverage"]]["basis"] or "technical",
            percent(terms[row["coverage"]]["target_change"], signed=True),
            *(percent(row[name], signed=True) for name in ("technical_change", "rate_change", "renewal_change")),
            percent(lost.get(row["coverage"])),
        ]
        for row in tariff
    ]
    is_selected = lost or any(row["basis"] for row in terms.values())
    return [Figures("Changes from today's premiums, with the edits and the targets", headers, rows)] * bool(is_selected)


def _reserves(
    reserves: list[Row], title: str = "Chain Ladder reserves", interval: str = "calibrated 90% range"
) -> Figures:
    count = reserves[0]["triangles"]
    rows = [
        [
            row["triangle"],
            amount(row["latest"]),
            amount(row["reserve"], 2 * (abs(row["reserve"] or 0) < 1000)),
            _range(row["percentile_05"], row["percentile_95"]),
        ]
        for row in reserves
    ]
    title += f", the {len(reserves)} largest of {count:,}" * (count > len(reserves))
    return Figures(title, ["triangle", "latest", "reserve", interval], rows)


def _range(low: float | None, high: float | None) -> str:
    return "-" if low is None else f"{amount(low)} to {amount(high)}"


def _bullet(text: str) -> str:
    return textwrap.fill(
        text, 118, initial_indent="- ", subsequent_indent="  ", break_on_hyphens=False, break_long_words=False
    )


def _tagged(tag: str, texts: list[str]) -> str:
    return "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts)
