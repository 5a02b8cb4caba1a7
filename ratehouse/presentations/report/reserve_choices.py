"""The reserves by method, the selection among them, and the ratios that tell which to trust."""

from collections.abc import Iterator
from itertools import groupby

from ratehouse import warehouse
from ratehouse.presentations.display import amount
from ratehouse.presentations.report import charts
from ratehouse.presentations.report.blocks import (
    WHOLE_BOOK,
    About,
    Block,
    Book,
    Chart,
    Column,
    Text,
    about_triangle,
    decimals,
    name,
    of_coverage,
    table,
    words,
)
from ratehouse.presentations.report.charts import axis, line, values
from ratehouse_udfs.words import percent

MOST_AGES = 4
# A paid triangle and its incurred one are shown together, as what each method leaves to pay.
LEFT_TO_PAY = """
    with paid as (select latest from reserve_totals where triangle = {0} and method = 'chain_ladder')
    select
        method,
        max(reserve) filter (where triangle = {0}) as own,
        max(ultimate - paid.latest) filter (where triangle = {1}) as incurred,
        max(standard_error) filter (where triangle = {0}) as error,
        max(percentile_05) filter (where triangle = {0}) as low,
        max(percentile_95) filter (where triangle = {0}) as high
    from reserve_totals, paid
    where triangle in ({0}, {1}) and reserve is not null
    group by method order by method <> 'blend', method <> 'chain_ladder', method
"""
RATIOS = {
    "paid_to_incurred": ("paid over incurred", ".0%"),
    "closure_rate": ("share of claims closed", ".0%"),
    "average_case_reserve": ("case reserve for each open claim", "~s"),
}


def by_method(book: Book) -> Iterator[Block]:
    yield from _two_reserves(book)
    for each in (each for each in book.triangles if each["measure"] in (None, "paid", "incurred")):
        yield about_triangle(each)
        triangle = each["triangle"]
        is_paid = triangle.endswith("/paid")
        rows = book.rows(LEFT_TO_PAY, triangle, triangle.removesuffix("paid") + "incurred" if is_paid else "")
        columns: list[Column] = [
            ("Method", "method", name),
            ("From paid" if is_paid else "Reserve", "own", amount),
            ("Its error", "error", amount),
            ("5%", "low", amount),
            ("95%", "high", amount),
            ("From incurred", "incurred", amount),
        ]
        reading = "Each is an ultimate less what has been paid, so the methods can be compared." * is_paid
        if rows:
            yield table(f"{words(triangle)}: reserve by method", rows, columns, reading)
    if warehouse.has_table(book.connection, "selected_ultimates"):
        yield from _selections(book)


def _two_reserves(book: Book) -> Iterator[Block]:
    (found,) = book.rows("""
        select
            (select sum(reserve) from reserve_split where paid is not null) as headline,
            sum(reserve) filter (where measure = 'paid') as paid, bool_or(measure = 'incurred') as has_incurred
        from reserve_totals inner join triangles using (triangle) where coverage is not null and method = 'chain_ladder'
    """)
    if found["headline"] is not None and found["paid"] is not None:
        basis = "the incurred triangles" if found["has_incurred"] else "the claims' own estimates and the late reports"
        yield Text(
            f"The headline reserve of {amount(found['headline'])} comes from {basis}, and so uses the case reserves. "
            f"Chain Ladder on the paid triangles gives {amount(found['paid'])}. It ignores the case reserves, and "
            "without a tail it stops at the last age. Both estimate what is left to pay, so they are not to be added."
        )


def _selections(book: Book) -> Iterator[Block]:
    rows = book.rows("""
        select
            triangle, any_value(coverage) as coverage, string_agg(distinct method, ', ' order by method) as method,
            sum(latest) as latest,
            sum(selected.reserve) as reserve, string_agg(distinct reason, '; ' order by reason) as reason,
            any_value(discounted_reserve) filter (where note is null) as discounted, any_value(duration) as duration
        from selected_ultimates as selected left join discounted_reserves using (triangle)
        inner join (select triangle, coverage from triangles) using (triangle)
        group by triangle order by count(reason) = 0, abs(sum(selected.reserve)) desc, triangle
    """)
    columns: list[Column] = [
        ("Triangle", "triangle", words),
        ("Method", "method", name),
        ("Latest", "latest", amount),
        ("Reserve", "reserve", amount),
        ("Discounted", "discounted", amount),
        ("Duration, years", "duration", decimals(1)),
        ("Reason", "reason", words),
    ]
    reading = "Each reserve is the ultimate less the latest value of its own triangle, so they are not to be added."
    for coverage in dict.fromkeys(row["coverage"] for row in rows):
        yield WHOLE_BOOK if coverage is None else About("coverage", coverage)
        yield table("The selection", of_coverage(rows, coverage), columns, reading)


def diagnostics(book: Book) -> Iterator[Block]:
    if not warehouse.has_table(book.connection, "reserving_diagnostics"):
        return
    for each in book.triangles:
        yield about_triangle(each)
        triangle = each["triangle"]
        cells = book.rows(
            f"from reserving_diagnostics where triangle = {{}} qualify dense_rank() over (order by age) <= {MOST_AGES} "
            "order by age, origin",
            triangle,
        )
        checks = {row["test"]: row for row in book.rows("from reserving_checks where triangle = {}", triangle)}
        for ratio, (title, number_format) in RATIOS.items():
            known = [cell for cell in cells if cell[ratio] is not None]
            origins = sorted({cell["origin"] for cell in known})
            if len(origins) < 2:
                continue
            ages = [(age, list(own)) for age, own in groupby(known, lambda cell: cell["age"])]
            traces = [
                line(f"{age} months", [origins.index(cell["origin"]) for cell in own], values(own, ratio))
                for age, own in ages
            ]
            is_yearly = all(origin.month == 1 for origin in origins)
            names = [f"{day:%Y}" if is_yearly else f"{day:%Y-%m}" for day in origins]
            ticks = charts.categories("origin", names, every=1 + len(origins) // 12)
            check = checks.get(ratio)
            yield Chart(
                f"{words(triangle.removesuffix('/paid'))}: {title}",
                f"{check['verdict']} The drift is {percent(check['statistic'], signed=True)} a year."
                if check
                else "There are too few cells to tell a drift.",
                charts.figure(traces, ticks, axis(title, number_format, rangemode="tozero")),
            )
