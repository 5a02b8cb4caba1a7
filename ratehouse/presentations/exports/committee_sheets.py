"""The sheets of the committee's workbook: the decision, its impact, and the rate pages. None names a contract."""

import re
from collections.abc import Sequence

from xlsxwriter import Workbook

from ratehouse import warehouse
from ratehouse.presentations.decision import Decision, decided
from ratehouse.presentations.notes import plain_warnings
from ratehouse.presentations.rate_pages import RatePage, rate_pages
from ratehouse.warehouse import Row
from ratehouse.warehouse.readings import stored_assumption

MONEY, CENTS, FACTOR, SHARE, CHANGE, TEXT = "#,##0", "#,##0.00", "0.0000", "0.0%", "+0.0%;-0.0%;0.0%", "@"
Columns = Sequence[tuple[str, str, str]]
"""The header, the key and the number format of each."""
LEVELS = """
    select impact.* from {} as impact
    left join (select factor, level, min(band_start) as start from relativities group by all) using (factor, level)
    where cut = 'factor' and basis = (select max(basis) from {})
    qualify row_number() over (partition by coverage, factor order by contracts desc, level) <= 150
    order by coverage, factor, start, level
"""
IMPACT: Columns = [
    ("Contracts", "contracts", MONEY),
    ("Premium today", "current_premium", MONEY),
    ("At renewal", "new_premium", MONEY),
    ("Change", "change", CHANGE),
    ("Pay less", "winners", MONEY),
    ("Pay more", "losers", MONEY),
]


class Page:
    """A sheet that is written from the top down."""

    def __init__(self, workbook: Workbook, name: str, title: str) -> None:
        self.workbook, self.sheet, self.row = workbook, workbook.add_worksheet(name), 0
        self._formats: dict[str, object] = {}
        self.sheet.hide_gridlines(2)
        self.sheet.set_column(0, 0, 28)
        self.sheet.set_column(1, 400, 20)
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 0)
        self.line(title, bold=True, font_size=15, font_color="#1f4e79")

    def line(self, text: str, **style: object) -> None:
        self.sheet.write_string(self.row, 0, text, self._format(**style))
        self.row += 1

    def paragraph(self, text: str) -> None:
        self.sheet.merge_range(self.row, 0, self.row, 7, "", self._format(text_wrap=True, valign="top"))
        self.sheet.set_row(self.row, 15 * (1 + len(text) // 150))
        self.line(text, text_wrap=True, valign="top")

    def heading(self, text: str) -> None:
        self.row += 1
        self.line(text, bold=True, font_color="#1f4e79")

    def table(self, title: str, rows: Sequence[Row], columns: Columns, has_total: bool = False) -> None:
        if not rows:
            return
        self.heading(title)
        for number, (header, key, pattern) in enumerate(columns):
            side = {"align": "left" if pattern == TEXT else "right", "indent": int(pattern == TEXT and number > 0)}
            style = self._format(bold=True, font_color="white", bg_color="#1f4e79", text_wrap=True, **side)
            self.sheet.write_string(self.row, number, header, style)
            for position, row in enumerate(rows, 1):
                total = {"bold": True, "top": 1} if has_total and position == len(rows) else {}
                write = self.sheet.write_string if isinstance(row[key], str) else self.sheet.write
                write(self.row + position, number, row[key], self._format(num_format=pattern, **side, **total))
        self.row += len(rows) + 1

    def _format(self, **style: object) -> object:
        if (key := repr(style)) not in self._formats:
            self._formats[key] = self.workbook.add_format(style)
        return self._formats[key]


def write_summary(workbook: Workbook, decision: Decision) -> None:
    connection = decision.connection
    page = Page(workbook, "Summary", f"The tariff for {warehouse.setting(connection, 'tariff_year')}")
    page.line(f"From the experience as at {warehouse.setting(connection, 'valuation_date')}.")
    page.table(
        "From the indication to the renewals, as changes from today's premiums",
        [row | {"decision": decided(row)} for row in decision.path],
        [
            ("Coverage", "coverage", TEXT),
            ("Premium today", "current_premium", MONEY),
            ("Indicated", "indicated_change", CHANGE),
            ("Technical price", "technical_change", CHANGE),
            ("Selected rates", "selected_change", CHANGE),
            ("Renewals", "renewal_change", CHANGE),
            ("Premium at renewal", "renewal_premium", MONEY),
            ("Decision", "decision", TEXT),
        ],
        has_total=True,
    )
    page.table(
        "The average premium of a vehicle-year",
        warehouse.rows(connection, "from tariff_summary order by coverage"),
        [
            ("Coverage", "coverage", TEXT),
            ("Contracts", "contracts", MONEY),
            ("Pure", "average_pure_premium", CENTS),
            ("Commercial", "average_commercial_premium", CENTS),
        ],
    )
    edits = stored_assumption(connection, "tariff_edits")
    names = ("action", "coverage", "term", "from_level", "to_level", "value", "reason")
    page.table("The edits, in order", edits, [(name.replace("_", " ").capitalize(), name, TEXT) for name in names])
    # The words of an older warehouse may name contracts.
    if warnings := [note for note in plain_warnings(connection) if "plain_message" in note]:
        page.heading("Warnings, by the money at stake")
    for note in warnings:
        page.paragraph(note["message"])


def write_impact(workbook: Workbook, decision: Decision) -> None:
    overall = warehouse.rows(decision.connection, f"from {decision.impact} where cut = 'overall' order by all")
    page = Page(workbook, "Impact", "Who pays more and who less, after the targets and the limits")
    if not overall:
        page.line("There is nothing to compare with, since today's premiums are not known.")
    page.table(
        "Whole bills",
        decision.bills,
        [
            ("Change", "band", TEXT),
            ("Bills", "bills", MONEY),
            ("Share", "share", SHARE),
            ("Premium today", "current_premium", MONEY),
            ("At renewal", "renewal_premium", MONEY),
        ],
    )
    page.table("By coverage", overall, [("Coverage", "coverage", TEXT), ("Against", "basis", TEXT), *IMPACT])
    page.table(
        "By level, for up to 150 levels of each factor",
        warehouse.rows(decision.connection, LEVELS.format(decision.impact, decision.impact)),
        [("Coverage", "coverage", TEXT), ("Factor", "factor", TEXT), ("Level", "level", TEXT), *IMPACT],
    )


def write_rate_pages(workbook: Workbook, connection: warehouse.Connection) -> None:
    for number, coverage in enumerate(warehouse.column(connection, "select coverage from tariff_terms order by 1"), 1):
        if pages := rate_pages(connection, coverage):
            name = (f"Rates {number} " + re.sub(r"[^\w ]", "", coverage))[:31].strip()
            page = Page(workbook, name, f"The selected rates of {'the book' if coverage == 'all' else coverage}")
            page.line("A vehicle-year costs the base rate times one relativity from each table, before the loadings.")
            for each in pages:
                _write_rates(page, each)


def _write_rates(page: Page, rates: RatePage) -> None:
    if rates.is_joint:
        rows = [{"level": level} | {str(n): each for n, each in enumerate(line)} for level, line in rates.lines]
        across = [(name, str(number), FACTOR) for number, name in enumerate(rates.columns)]
        page.table(rates.term, rows, [(rates.rows[0]["factor"], "level", TEXT), *across])
        return
    pattern = FACTOR if rates.rows[0]["factor"] else CENTS
    columns = [("Level", "level", TEXT), ("Selected", "relativity", pattern)]
    columns += [("Technical", "technical_relativity", pattern), ("Vehicle-years", "exposure", MONEY)]
    page.table(rates.term, rates.rows, [*columns, ("Reason for the edit", "reason", TEXT)])
