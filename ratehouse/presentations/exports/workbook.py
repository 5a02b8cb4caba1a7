"""The workbook: the rate tables, and a quoting sheet that reads them."""

import io
from pathlib import Path

import xlsxwriter

from ratehouse import warehouse
from ratehouse.errors import BadInput
from ratehouse.presentations.decision import Decision
from ratehouse.presentations.exports import committee_sheets
from ratehouse.presentations.exports.indication_sheet import write_indication
from ratehouse.presentations.exports.quoting_sheet import QuotingSheet
from ratehouse.presentations.exports.sheets import (
    MOST_ROWS,
    READ_BY_FORMULAS,
    Sheet,
    read_monitoring_sheets,
    read_sheets,
)
from ratehouse.warehouse import formats
from ratehouse.warehouse.tariff import Tariff

NUMBER_FORMATS = {
    "premium": "#,##0.00",
    "severity": "#,##0.00",
    "cost": "#,##0.00",
    "fee": "#,##0.00",
    "exposure": "#,##0.0",
    "vehicles": "#,##0.0",
}


def write_workbook(connection: warehouse.Connection, path: Path, is_for_committee: bool = False) -> None:
    formats.present_as_current(connection)
    tariff = None if warehouse.is_monitoring(connection) else Tariff(connection)
    if is_for_committee and not (tariff and warehouse.has_table(connection, "selected_rates")):
        raise BadInput("The committee's workbook needs a tariff that this release has built.")
    sheets = read_sheets(connection, is_for_committee) if tariff else read_monitoring_sheets(connection)
    for name in (each for each in READ_BY_FORMULAS if each in sheets and len(sheets[each].rows) > MOST_ROWS):
        raise BadInput(
            f"The tariff has over {MOST_ROWS:,} rows of {name}, too many for a workbook. Export to a folder instead."
        )

    # Text is never taken for a formula, a number or a link.
    options = {"strings_to_formulas": False, "strings_to_urls": False, "default_date_format": "yyyy-mm-dd"}
    # It is made in memory, since the library leaves files open when a disk fills under it.
    with xlsxwriter.Workbook(content := io.BytesIO(), options | {"in_memory": True}) as workbook:
        if is_for_committee:
            committee_sheets.write_summary(workbook, decision := Decision(connection))
            write_indication(workbook, connection)
            committee_sheets.write_impact(workbook, decision)
            committee_sheets.write_rate_pages(workbook, connection)
        quoting = QuotingSheet(workbook, tariff, sheets) if tariff and sheets["Terms"].rows else None
        if not is_for_committee:
            write_indication(workbook, connection)
        for sheet in sheets.values():
            if sheet.rows or (
                quoting and sheet.name in READ_BY_FORMULAS and sheet.name not in ("Pairs", "Edits", "Steps")
            ):
                _write_table(workbook, sheet, is_hidden=is_for_committee)
        if quoting:
            quoting.write()
    path.write_bytes(content.getbuffer())


def _write_table(workbook: xlsxwriter.Workbook, sheet: Sheet, is_hidden: bool) -> None:
    page = workbook.add_worksheet(sheet.name)
    if is_hidden:
        page.hide()
    header = {"bold": True, "font_color": "white", "bg_color": "#1f4e79", "indent": 1}
    rows = sheet.rows[:MOST_ROWS]
    for number, name in enumerate(sheet.headers):
        sample = [row[number] for row in rows[:500] if row[number] is not None]
        is_text = not sample or isinstance(sample[0], str)
        style = workbook.add_format({"indent": 1} if is_text else {})
        width = max([len(str(each)) for each in sample if isinstance(each, str)] + [len(name), 9])
        if sample and isinstance(sample[0], float):
            pattern = NUMBER_FORMATS.get(name.split("_")[-1], "#,##0" if max(map(abs, sample)) > 1000 else "0.0000")
            style = workbook.add_format({"num_format": pattern})
        page.set_column(number, number, min(width + 5, 140), style)
        page.write_string(0, number, name, workbook.add_format(header | {"align": "left" if is_text else "right"}))
    for position, row in enumerate(rows, 1):
        for number, value in enumerate(row):
            # `write` would still take {=...} for an array formula.
            (page.write_string if isinstance(value, str) else page.write)(position, number, value)
    if len(sheet.rows) > MOST_ROWS:
        page.write_string(MOST_ROWS + 1, 0, f"Cut at {MOST_ROWS:,} rows. An export to a folder has them all.")
    page.freeze_panes(1, 0)
    page.autofilter(0, 0, len(rows), len(sheet.headers) - 1)
    page.set_landscape()
    page.fit_to_pages(1, 0)
    page.repeat_rows(0)
