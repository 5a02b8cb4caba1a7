"""The fast road for a clean CSV file: DuckDB's own reader, and then a scan for anything that a grid reads otherwise."""

from pathlib import Path

import duckdb

from ratehouse.databases.sql_text import file_literal, identifier, literal
from ratehouse.errors import is_machine_fault
from ratehouse.intake import grids, wide_triangles
from ratehouse.intake.conversion import as_boolean
from ratehouse.intake.layout import Layout
from ratehouse.intake.parquet_files import ParquetFile, read_parquet
from ratehouse.intake.text_files import LONGEST_LINE, TextFile

# By type: DuckDB's own, and the text and the values that its cast takes and a grid does not, such as 1_000 or `epoch`.
CASTS = {
    "number": ("double", "contains({0}, '_')", "not abs({0}) < 1e15"),
    "integer": ("double", "contains({0}, '_')", "not abs({0}) < 1e15 or {0} % 1 <> 0"),
    "date": ("date", f"{{0}} not glob '{'DDDD-DD-DD'.replace('D', '[0-9]')}'", "{0} < date '1000-01-01'"),
}


def copy_typed(connection: duckdb.DuckDBPyConnection, file: TextFile, layout: Layout, target: Path) -> list[str]:
    """Writes the file as Parquet, and returns the names of its columns. There are none if it is not clean."""
    if not file.habits.is_comma_separated or file.header_position or file.encoding not in ("utf-8", "utf-8-sig"):
        return []
    names = layout.names(file.head[0], str(file.path))
    if not all(each.strip() and "\n" not in each and "\r" not in each for each in file.head[0]):
        return []
    if wide_triangles.is_wide(names):
        return []
    layout.require(names, str(file.path))
    file.require_whole()
    layout = layout.knowing(names)
    types = ", ".join(f"{literal(name)}: 'text'" for name in names)
    values = ", ".join(f"{_value(name, layout)} as {identifier(name)}" for name in names)
    try:
        connection.execute(f"""
            copy (select {values} from read_csv(
                {file_literal(file.path)}, header = true, auto_detect = false, delim = ',', quote = '"', escape = '"',
                columns = {{{types}}}, hive_partitioning = false, max_line_size = {LONGEST_LINE},
                compression = '{"gzip" if file.is_packed else "none"}'
            )) to {literal(target)} (format parquet, use_tmp_file false)
        """)
    # DuckDB may cut its own message in the middle of a character.
    except (duckdb.Error, UnicodeError) as error:
        if is_machine_fault(error) or isinstance(error, duckdb.InterruptException):
            raise
        return []
    return names


def _value(name: str, layout: Layout) -> str:
    column, kind = identifier(name), layout.types.get(name, "text")
    if kind == "boolean":
        return f"case when {column} is not null then coalesce({as_boolean(column)}, error('not plain')) end"
    if kind not in CASTS:
        return column
    stored, is_odd, _ = CASTS[kind]
    return f"case when {is_odd.format(column)} then error('not plain') else {column}::{stored} end"


def holds_only_rows(connection: duckdb.DuckDBPyConnection, file: ParquetFile, first_header: str) -> bool:
    """False if a grid might leave out a row, split one otherwise, or reject a value."""
    texts = [identifier(each.name) for each in file.columns if each.stored == "VARCHAR"]
    typed = [identifier(each.name) for each in file.columns if each.stored != "VARCHAR"]
    unusual = [identifier(each.name) for each in file.columns if each.is_unusual]
    first = f"coalesce({', '.join([*texts, 'null::text'])})"
    is_decoration = " and ".join(f"{each} is null" for each in typed) or (
        f"list_count([{', '.join(texts)}]) < 2 or regexp_full_match({first}, '[-=_+` ]*') "
        f"or lower({first}) = lower({literal(first_header.strip())})"
    )
    is_short = " or ".join(f"{each} is null" for each in typed + texts) if unusual else "false"
    is_total = f"case when {is_short} then regexp_matches({first}, {literal(grids.TOTAL_LABEL)}) end"
    doubts = [rf"""regexp_matches({each}, '[\x00\r\n]|^\s+"')""" for each in unusual]
    doubts += [CASTS[each.wanted][2].format(identifier(each.name)) for each in file.columns if each.wanted in CASTS]
    return not connection.execute(f"""
        select 1 from ({file.as_typed}) where ({is_decoration}) or {is_total}
        union all
        select 1 from {read_parquet(file.path)} where {" or ".join(doubts) or "false"}
        limit 1
    """).fetchall()
