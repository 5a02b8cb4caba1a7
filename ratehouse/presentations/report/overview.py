"""The opening, the data's quality, and the assumptions."""

from collections.abc import Iterator

from ratehouse import warehouse
from ratehouse.presentations.display import amount, percent
from ratehouse.presentations.report.blocks import (
    MOST_COVERAGES,
    MOST_ROWS,
    Block,
    Book,
    Figures,
    Text,
    change,
    decimals,
    name,
    table,
    words,
)


def headlines(book: Book) -> Iterator[Block]:
    experience, tariff = (
        book.rows("from book_summary order by coverage"),
        book.rows("from tariff_summary order by coverage"),
    )
    (totals,) = book.rows("""
        select
            sum(current_premium * (1 + rate_change)) / sum(current_premium) filter (where rate_change is not null) -
                1 as rate_change,
            sum(commercial_premium) as premium, max(tariff_year) as year, (select bool_or(is_loaded)
            from coverage_loadings) as is_loaded
        from tariff_summary
    """)
    rate = "from current premiums to the new " + (
        "commercial ones" if totals["is_loaded"] else "pure ones, with no loadings"
    )
    figures = [
        (
            "Rate change",
            change(totals["rate_change"]),
            rate if totals["rate_change"] is not None else "It needs policies with premiums, and claims with costs.",
        )
    ]
    figures.append(_reserve(book))
    if totals["premium"] is not None:
        figures.append(
            (f"Premium for {totals['year']}", amount(totals["premium"]), "commercial, for the renewing contracts")
        )
    yield Figures(figures)

    notes = book.rows(
        "from build_notes where kind in ('warning', 'rejected') or topic = 'demo' "
        f"order by kind desc, message limit {MOST_ROWS}"
    )
    yield from (
        Text(("Rejected: " if note["kind"] == "rejected" else "") + words(note["message"]), "warning") for note in notes
    )
    if not notes:
        yield Text("No warning was raised, and no row was rejected.")
    if tariff:
        yield table(
            "The tariff",
            tariff,
            [
                ("Coverage", "coverage", words),
                ("Contracts", "contracts", amount),
                ("Vehicles", "vehicles", amount),
                ("Pure premium", "average_pure_premium", decimals(2)),
                ("Commercial premium", "average_commercial_premium", decimals(2)),
                ("Rate change", "rate_change", change),
                ("Combined ratio, current", "current_combined_ratio", percent),
                ("Combined ratio, new", "expected_combined_ratio", percent),
                ("Ruin reserve", "ruin_reserve", amount),
            ],
            "Premiums are averages per vehicle-year. Combined ratios are those expected in the tariff year.",
        )
    if experience:
        yield table(
            f"The experience, as at {experience[0]['valuation_date']}",
            experience,
            [
                ("Coverage", "coverage", words),
                ("Vehicle-years", "exposure", amount),
                ("Claims", "claim_count", amount),
                ("Frequency", "frequency", percent),
                ("Average cost", "average_cost", amount),
                ("Loss ratio", "loss_ratio", percent),
                ("Reserve", "reserve", amount),
                ("5%", "reserve_percentile_05", amount),
                ("95%", "reserve_percentile_95", amount),
            ],
            "Frequency and cost include claims not yet reported. Money is in the book's own currency.",
        )
    if len(experience) > MOST_COVERAGES:
        yield Text(f"The sections below show the {MOST_COVERAGES} largest coverages. The warehouse has them all.")


def _reserve(book: Book) -> tuple[str, str, str]:
    reserves = book.rows(
        "select reserve, reserve_percentile_05 as low, reserve_percentile_95 as high from book_summary "
        "where reserve is not null"
    )
    if not reserves:
        reserves = book.rows(
            "select reserve, percentile_05 as low, percentile_95 as high from reserve_totals "
            "where method = 'calibrated'"
        )
        if len(reserves) > 1:
            # Given triangles may be the paid and the incurred of one book, so they are not added up.
            return "Reserve", f"{len(reserves):,} triangles", "Each has its reserve and range under Development."
    if not reserves:
        return "Reserve", "-", "It needs report dates, or triangles."
    if any(row["reserve"] is None for row in reserves):
        return "Reserve", "-", "The triangle holds no link ratio."
    is_incurred = book.rows("from triangles where coverage is not null and measure = 'incurred' limit 1")
    title, total = "Reserve" + ", from incurred" * bool(is_incurred), amount(sum(row["reserve"] for row in reserves))
    if any(row["low"] is None for row in reserves):
        return title, total, "There are too few periods for a range."
    ends = " to ".join(amount(sum(row[end] for row in reserves)) for end in ("low", "high"))
    return title, total, f"90% range: {ends}" + ", if coverages move together" * (len(reserves) > 1)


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
        "Received = used + excluded + rejected. The amount of policies is their annual premium.",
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
    if warnings := book.rows("from quality_warnings order by all"):
        yield table("What looks suspicious", warnings, [("Kind", "warning", name), ("Warning", "message", words)])


def assumptions(book: Book) -> Iterator[Block]:
    if notes := book.rows("from build_notes where kind in ('assumed', 'fallback', 'skipped') order by all"):
        yield table("Assumed, replaced or skipped", notes, [("Kind", "kind", name), ("Note", "message", words)])
    stored = "select table_name from duckdb_tables() where schema_name = 'main_assumptions' order by all"
    is_demo = any(note["topic"] == "demo" for note in notes)
    demo_seeds = (
        warehouse.column(book.connection, "select table_name from duckdb_tables() where table_name like 'demo%'")
        if is_demo
        else []
    )
    for seed in warehouse.column(book.connection, stored):
        rows = book.rows(f"from main_assumptions.{seed} limit {MOST_ROWS + 1}")
        if rows := rows or (book.rows(f"from main_internal.demo_{seed}") if f"demo_{seed}" in demo_seeds else []):
            yield table(
                name(seed).capitalize(), rows, [(name(column).capitalize(), column, words) for column in rows[0]]
            )
    facts = book.rows(
        "from build_info where kind in ('ratehouse', 'input', 'setting') and value is not null "
        "and value <> '[]' order by kind, name"
    )
    yield Text("Inputs and settings", "heading")
    yield Text(" · ".join(f"{fact['name']} = {words(fact['value'])}" for fact in facts), "small")
