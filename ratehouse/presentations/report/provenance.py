"""What the figures rest on: the data's quality, and the assumptions."""

from collections.abc import Iterator

from ratehouse import warehouse
from ratehouse.presentations.display import amount
from ratehouse.presentations.notes import grouped_notes
from ratehouse.presentations.report.blocks import (
    MOST_ROWS,
    Block,
    Book,
    Column,
    Text,
    name,
    table,
    words,
)

FIRST_ROWS = 5


def data_quality(book: Book) -> Iterator[Block]:
    yield table(
        "Every row and every unit of money",
        book.rows("from reconciliation order by input, measure desc"),
        [
            ("Input", "input", name),
            ("Measure", "measure", name),
            ("Received", "received", amount),
            ("Used", "used", amount),
            ("Excluded", "excluded", amount),
            ("Rejected", "rejected", amount),
            ("Share rejected", "rejected_share", lambda share: f"{share:.2%}"),
        ],
        "Received = used + excluded + rejected. The amount of policies is their premium, if they have one.",
    )
    if reasons := book.rows("from rejection_reasons order by fate desc, row_count desc, reason"):
        yield table(
            "Why rows were left out",
            reasons,
            [
                ("Input", "input", name),
                ("Fate", "fate", name),
                ("Reason", "reason", words),
                ("Rows", "row_count", amount),
                ("Amount", "amount", amount),
                ("First row", "example_row", amount),
            ],
            "The table rejected_rows has each one as it came.",
        )
    checked = "main_internal.extract_warnings" if warehouse.is_monitoring(book.connection) else "quality_warnings"
    if warnings := book.rows(f"from {checked} order by all"):
        yield table("What looks suspicious", warnings, [("Kind", "warning", name), ("Warning", "message", words)])


def assumptions(book: Book, is_filed: bool = False) -> Iterator[Block]:
    """The sign-off has the edits elsewhere, and says nothing of models that set no price."""
    notes = book.rows("from build_notes where kind in ('assumed', 'fallback', 'skipped') order by all")
    if notes := [
        note for note in notes if not (is_filed and (note.get("is_aside") or note.get("code") == "skipped_fits"))
    ]:
        yield table(
            "Assumed, replaced or skipped", grouped_notes(notes), [("Kind", "kind", name), ("Note", "message", words)]
        )
    stored = "select table_name from duckdb_tables() where schema_name = 'main_assumptions' order by all"
    is_demo = any(note["topic"] == "demo" for note in notes)
    demo_seeds = (
        warehouse.column(book.connection, "select table_name from duckdb_tables() where table_name like 'demo%'")
        if is_demo
        else []
    )
    for seed in (each for each in warehouse.column(book.connection, stored) if not is_filed or each != "tariff_edits"):
        rows = book.rows(f"from main_assumptions.{seed} limit {MOST_ROWS + 1}")
        if rows := rows or (book.rows(f"from main_internal.demo_{seed}") if f"demo_{seed}" in demo_seeds else []):
            columns: list[Column] = [(name(column).capitalize(), column, words) for column in rows[0]]
            (count,) = warehouse.column(book.connection, f"select count(*) from main_assumptions.{seed}")
            if count > MOST_ROWS:
                yield table(name(seed).capitalize(), rows, columns, f"It has {count:,} rows.", FIRST_ROWS)
            else:
                yield table(name(seed).capitalize(), rows, columns)
    facts = book.rows(
        "from build_info where kind in ('ratehouse', 'tariff', 'input', 'setting') and value is not null "
        "and value <> '[]' order by kind, name"
    )
    yield Text("Inputs and settings", "heading")
    yield Text(" · ".join(f"{fact['name']} = {words(fact['value'])}" for fact in facts), "small")
