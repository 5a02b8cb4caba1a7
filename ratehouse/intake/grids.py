"""A grid is rows of cells, from a text file, a sheet or a query. This finds the table in it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice, zip_longest
from typing import Any

import duckdb

from ratehouse.databases.sql_text import identifier, literal
from ratehouse.errors import BadInput
from ratehouse.intake.layout import MOST_COLUMNS, Layout
from ratehouse.intake.marks import cell_text, marked_text
from ratehouse.intake.readings import Habits
from ratehouse.intake.texts import clean_text
from ratehouse_udfs.words import counted

HEAD_ROWS, BATCH_ROWS, BATCH_CELLS = 100, 50_000, 2_000_000
TOTAL_LABEL = r"(?i)^\W*((grand|sub|sous)[ -]?)?(totals?|totaux|totale|sum|somme|summe|gesamt(summe)?)\b"
AGE_HEADER = re.compile(r"(?i)(?:dev[a-z_]*|age|lag|year|[mdyxv])?[ _.]?(\d{1,4})(?:\.0+)? ?(m|mo|mths?|months?|mois)?")


@dataclass(frozen=True)
class Grid:
    label: str
    rows: Iterator[Sequence[object]]
    habits: Habits
    notes: list[str] = field(default_factory=list)
    """On how it was read. They are whole once the rows have been."""


def as_age(header: str) -> re.Match[str] | None:
    """Its number and its unit, if the header is an age. A format for amounts may have been laid over it too."""
    is_scientific = re.fullmatch(r"\d(\.\d+)?[eE]\+?0?[0-3]", header)
    return AGE_HEADER.fullmatch(f"{float(header):g}" if is_scientific else header)


def find_header(head: Sequence[Sequence[object]], layout: Layout) -> tuple[int, int]:
    """The position of the likeliest header, under any titles, and how many of its cells are recognised."""
    scores = []
    for row in head:
        cells = [cell_text(cell).strip() for cell in row]
        ages = [int(found[1]) for cell in cells[1:] if (found := as_age(cell))] if layout.may_be_wide else []
        is_wide = len(ages) > 1 and sorted(set(ages)) in (ages, ages[::-1]) and not re.match(r"\d{4}", cells[0])
        scores.append(layout.recognised(cells) + 2 * is_wide)
    if max(scores, default=0):
        return scores.index(max(scores)), max(scores)
    filled = [sum(cell_text(cell).strip() != "" for cell in row) for row in head]
    return (filled.index(max(filled)) if head else 0), 0


def load(connection: duckdb.DuckDBPyConnection, grid: Grid, layout: Layout) -> tuple[list[str], list[str]]:
    """Creates the view `raw`: the table's rows as trimmed text, with `intake_error`. Returns its names, and notes."""
    head = list(islice(grid.rows, HEAD_ROWS))
    if not any(cell_text(cell).strip() for row in head for cell in row):
        raise BadInput(f"{grid.label}: is empty.")
    position, _ = find_header(head, layout)
    headers = [cell_text(cell) for cell in head[position]]
    if _has_row_names(headers, head[position + 1 :], layout):
        headers.insert(0, "")
    last_named = max(number for number, header in enumerate(headers, 1) if header.strip())
    headers = headers[: last_named if len(headers) > MOST_COLUMNS else None]
    names = layout.names(headers, grid.label)

    columns = [f"c{number}" for number in range(len(names))]
    connection.execute(f"create or replace table grid ({' text, '.join(columns)} text, surplus text, width integer)")
    rows = chain(head[position + 1 :], grid.rows)
    while batch := list(islice(rows, min(BATCH_ROWS, BATCH_CELLS // len(names)))):
        connection.from_arrow(_as_text(batch, len(names))).insert_into("grid")
    trimmed = ", ".join(f"{clean_text(column)} as {column}" for column in columns)
    connection.execute(f"create or replace table grid as select rowid as line, {trimmed}, surplus, width from grid")

    # Unnamed columns stay only if they hold something: spreadsheets save empty ones.
    counts = connection.execute(f"select {', '.join(f'count({each})' for each in columns)} from grid").fetchall()[0]
    kept = {
        c: name
        for c, name, header, count in zip(columns, names, headers, counts, strict=True)
        if header.strip() or count
    }
    notes = _drop_decoration(connection, kept, [header.strip() for header in headers], layout)
    # A file that always leaves out its empty last fields is not cut short.
    (short_share,) = connection.execute(f"select avg((width < {last_named})::int) from grid").fetchall()[0]
    too_few = f"width < {last_named}" if (short_share or 0) < 0.2 and not layout.may_be_wide else "false"
    # Where every line ends with a separator, a cell that was split shows under no header.
    too_many = "surplus is not null" + f" or (width > {len(names)} and {columns[-1]} is not null)" * (
        last_named < len(names)
    )
    connection.execute(f"""
        create or replace view raw as
        select {", ".join(f"{column} as {identifier(name)}" for column, name in kept.items())},
            case when {too_many} then 'row: has more fields than the header (is a separator left unquoted?)'
                when {too_few} then 'row: has fewer fields than the header' end as intake_error
        from grid
    """)
    return list(kept.values()), grid.notes + notes


def _has_row_names(headers: list[str], rows: Sequence[Sequence[object]], layout: Layout) -> bool:
    """R's `write.table` starts each row of a matrix with its name, and gives that column no header."""
    is_matrix = layout.may_be_wide and all(map(as_age, headers))
    return is_matrix and bool(rows) and all(len(row) == len(headers) + 1 and row[-1] != "" for row in rows)


def _as_text(batch: list[Sequence[object]], width: int) -> Any:
    import pyarrow as pa

    columns = list(islice(zip_longest(*batch), width + 1))
    columns += [(None,) * len(batch)] * (width - len(columns))
    arrays = []
    for cells in columns[:width]:
        try:
            arrays.append(pa.array(cells, pa.string()))
        except (pa.ArrowException, UnicodeError, TypeError):
            arrays.append(pa.array(map(marked_text, cells), pa.string()))
    surplus = (
        [("".join(map(cell_text, row[width:])).strip() or None) for row in batch]
        if columns[width:]
        else [None] * len(batch)
    )
    arrays += [pa.array(surplus, pa.string()), pa.array(map(len, batch), pa.int32())]
    return pa.table(arrays, names=[str(number) for number in range(len(arrays))])


def _drop_decoration(
    connection: duckdb.DuckDBPyConnection, kept: dict[str, str], headers: list[str], layout: Layout
) -> list[str]:
    first, filled = f"coalesce({', '.join(kept)})", f"list_count([{', '.join(kept)}])"
    is_labelled = f"regexp_matches({first}, {literal(TOTAL_LABEL)})"
    is_rule = f"regexp_matches(concat({', '.join(kept)}), '^[-=_+` ]*$') and surplus is null"
    (last_full,) = connection.execute(f"select coalesce(max(line), -1) from grid where {filled} > 1").fetchall()[0]
    # A customer may be called Total. A total row also leaves empty what all others fill, or spoils a typed column.
    always = connection.execute(
        f"select {', '.join(f'count({each}) = count(*)' for each in kept)} from grid "
        f"where not {is_labelled} and {filled} > 1"
    ).fetchall()[0]
    signs = [f"{column} is null" for column, is_always in zip(kept, always, strict=True) if is_always]
    signs += [
        f"{column} = {first}"
        for column, name in kept.items()
        if layout.types.get(name, "text") != "text" or name == "origin"
    ]
    signs += [rf"regexp_full_match({column}, '\d{{5}}')" for column, name in kept.items() if name == "origin"]
    spelled = [literal(headers[int(column[1:])].replace("\0", "")) for column in kept]
    conditions = {
        "": f"({is_rule})",
        "repeated header": " and ".join(
            f"lower({column}) is not distinct from nullif(lower({header}), '')"
            for column, header in zip(kept, spelled, strict=True)
        ),
        "total": (
            f"{is_labelled} and ({' or '.join(signs or ['false'])} "
            f"or {layout.may_be_wide and 'origin' not in kept.values()})"
        ),
        "footnote": (
            f"{len(kept) > 2} and {filled} = 1 and ((line > {last_full} "
            f"and regexp_matches({first}, '\\pL.* |^\\(')) or {first} like '#%')"
        ),
    }
    notes = []
    for kind, condition in conditions.items():
        (count,) = connection.execute(f"delete from grid where {condition}").fetchall()[0]
        if count and kind:
            notes.append(f"{counted(count, f'{kind} row')} left out")
    return notes
