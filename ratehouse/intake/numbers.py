"""Numbers with decimal commas, thousands marks, currency signs, accounting negatives and percentages."""

import duckdb

from ratehouse.databases.sql_text import identifier
from ratehouse.errors import BadInput
from ratehouse.intake.marks import TYPED, unmarked
from ratehouse.intake.readings import ColumnReading, Evidence, Formats, Habits, decide, remembered, unless_missing

CURRENCY = r"[A-Z]{0,2}\p{Sc}|EUR|USD|GBP|CHF|CAD|AUD|DZD|MAD|TND|BRL"
WORDS = {"point": "has decimal points", "comma": "has decimal commas"}

# The body keeps its digits and marks. Signs, currency and spaces between thousands are taken off it.
MACROS = rf"""
create or replace macro signed_body(text) as
    trim(regexp_replace(regexp_replace(text, '{CURRENCY}', '', 'g'), '[\x{{2212}}\x{{2013}}]', '-', 'g'),
        ' ' || chr(160) || chr(8239));
create or replace macro number_body(text) as
    regexp_replace(regexp_replace(regexp_replace(
        regexp_replace(regexp_replace(signed_body(text), '^\((.*)\)$|^[-+](.*)$|^(.*)-$', '\1\2\3'),
            '^\p{{Zs}}+|\p{{Zs}}*%?\p{{Zs}}*$', '', 'g'),
        '(\d)[\p{{Zs}}''’](\d{{3}})\b', '\1\2', 'g'), '(\d)[\p{{Zs}}''’](\d{{3}})\b', '\1\2', 'g'), '^$', '0');
create or replace macro by_point(body) as
    case when regexp_full_match(body, '(\d*|[1-9]\d{{0,2}}(,\d{{3}})+|[1-9]\d?(,\d\d)+,\d{{3}})(\.\d*)?([eE][-+]?\d+)?')
        then replace(body, ',', '') end;
create or replace macro by_comma(body) as by_point(translate(body, '.,', ',.'));
create or replace macro number_value(text, digits) as
    case when regexp_matches(text, '\d') or signed_body(text) = '-' then
        try_cast(digits || case when contains(text, '%') then 'e-2' else '' end as double)
        * case when regexp_matches(signed_body(text), '^\(.*\)$|^-|-$') then -1 else 1 end + 0
    end;
"""


def read_numbers(
    connection: duckdb.DuckDBPyConnection,
    label: str,
    names: list[str],
    given: str | None,
    habits: Habits,
    earlier: Formats,
) -> dict[str, ColumnReading]:
    """By column of `raw`."""
    connection.execute(MACROS)
    columns, with_marks, telling = [], set(), set()
    for name in names:
        point, comma, doubtful, row, currencies, has_commas = connection.execute(f"""
            with cells as (select {identifier(name)} as text, min(row_number) as row, count(*) as copies from raw
            group by all),
            bodies as (select *, number_body(text) as body from cells
                where not regexp_full_match(text, '-?\\d+|{TYPED}.*')),
            readings as (select *, by_point(body) as point, by_comma(body) as comma from bodies where text <> '.')
            select
                coalesce(sum(copies) filter (where point is not null and comma is null), 0),
                coalesce(sum(copies) filter (where comma is not null and point is null), 0),
                arg_min(text, (not contains(text, ','), row)) filter (where point <> comma),
                arg_min(row, (not contains(text, ','), row)) filter (where point <> comma),
                list(distinct nullif(regexp_extract(text, '{CURRENCY}'), '')),
                bool_or(contains(text, ','))
            from readings
        """).fetchall()[0]
        if len(signs := _signs(currencies)) > 1:
            raise BadInput(f"{label}, {name}: mixes the currencies {' and '.join(sorted(signs))}. Convert them to one.")
        usual = "point" if habits.point_is_decimal and not comma and "," not in (doubtful or "") else None
        before = remembered(earlier, "decimal_mark", name)
        # A file with commas between its columns seldom comes from the program that wrote decimal commas.
        is_contested = habits.is_comma_separated and usual and before == "comma"
        with_marks |= {name} if point or comma or doubtful else set()
        telling |= {name} if has_commas or not habits.point_is_decimal else set()
        votes = {"point": point, "comma": comma}
        columns.append(Evidence(name, votes, doubtful, row, None if is_contested else before or usual))
    readings = {}
    for name, mark in decide(label, columns, "decimal_mark", given).items():
        text = unless_missing(identifier(name))
        value = f"number_value({text}, by_{mark}(number_body({text})))"
        readings[name] = ColumnReading(
            f"case when {_plain(name, mark)} then try_cast({unmarked(identifier(name))} as double) else {value} end",
            WORDS[mark] if name in with_marks else "",
            {f"decimal_mark.{name}": mark} if name in with_marks and (name in telling or mark == "comma") else {},
        )
    return readings


def _signs(currencies: list[str | None] | None) -> set[str]:
    return {{"EUR": "€", "GBP": "£", "USD": "$"}.get(each, each) for each in currencies or [] if each}


def _plain(name: str, mark: str) -> str:
    """Most cells need none of the work."""
    fraction = r"(\.\d+)?" if mark == "point" else ""
    return rf"regexp_full_match({identifier(name)}, '-?\d+{fraction}|{TYPED}.*')"


def dressed_values(connection: duckdb.DuckDBPyConnection, rows: str, name: str, mark: str) -> int:
    """How many numbers a factor has, if it has no codes and some are not plain under that decimal mark. Else 0."""
    column = identifier(name)
    cells = _with_digits(rows, column)
    (is_dressed,) = connection.execute(
        f"select not bool_and({_plain(name, mark)}) "
        f"and not bool_or(regexp_matches({column}, '^0\\d|\\pL{{4}}|\\d-|\\d\\s\\d\\d?$')) {cells}"
    ).fetchall()[0]
    if not is_dressed:
        return 0
    connection.execute(MACROS)
    body = f"number_body({unmarked(column)})"
    count, are_numbers, currencies = connection.execute(f"""
        select count(*), count(coalesce(by_point({body}), by_comma({body}))) = count(*),
            list(distinct regexp_extract({column}, '{CURRENCY}')) {cells}
    """).fetchall()[0]
    return count if are_numbers and len(_signs(currencies)) < 2 else 0


def plainly_written(connection: duckdb.DuckDBPyConnection, name: str, reading: ColumnReading) -> str | None:
    """The SQL that writes a factor's numbers plainly. None if they are plain already, or not all of one format."""
    column, mark = identifier(name), "comma" if reading.words == WORDS["comma"] else "point"
    (is_due,) = connection.execute(f"""
        select count({reading.sql}) = count(*) and not bool_and({_plain(name, mark)})
        {_with_digits("raw", column)}
    """).fetchall()[0]
    plain = rf"regexp_replace(({reading.sql})::text, '\.0$', '')"
    return rf"case when regexp_matches({column}, '\d') then {plain} else {column} end" if is_due else None


def _with_digits(rows: str, column: str) -> str:
    """Beside a factor's numbers, a word such as `unknown` is a level of its own."""
    # Materialized, or DuckDB would match every row before it looks for the distinct ones.
    cells = f"(with cells as materialized (select distinct {column} from {rows}) from cells)"
    return rf"from {cells} where regexp_matches({column}, '\d')"
