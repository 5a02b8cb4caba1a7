"""Numbers with decimal commas, thousands marks, currency signs, accounting negatives and percentages."""

import duckdb

from ratehouse.databases.sql_text import identifier
from ratehouse.errors import BadInput
from ratehouse.intake.marks import TYPED, unmarked
from ratehouse.intake.readings import Evidence, decide, unless_missing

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
    connection: duckdb.DuckDBPyConnection, label: str, names: list[str], given: str | None, point_is_decimal: bool
) -> dict[str, tuple[str, str]]:
    """By column of `raw`: the SQL that reads it, and its format in words."""
    connection.execute(MACROS)
    columns, usual, with_marks = [], {}, set()
    for name in names:
        point, comma, doubtful, row, currencies = connection.execute(f"""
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
                list(distinct nullif(regexp_extract(text, '{CURRENCY}'), ''))
            from readings
        """).fetchall()[0]
        signs = {{"EUR": "€", "GBP": "£", "USD": "$"}.get(each, each) for each in currencies or [] if each}
        if len(signs) > 1:
            raise BadInput(f"{label}, {name}: mixes the currencies {' and '.join(sorted(signs))}. Convert them to one.")
        if point_is_decimal and not comma and "," not in (doubtful or ""):
            usual[name] = "point"
        with_marks |= {name} if point or comma or doubtful else set()
        columns.append(Evidence(name, {"point": point, "comma": comma}, doubtful, row))
    readings = {}
    for name, mark in decide(label, columns, "decimal_mark", given, usual).items():
        text = unless_missing(identifier(name))
        plain = _plain(name, mark)
        value = f"number_value({text}, by_{mark}(number_body({text})))"
        readings[name] = (
            f"case when {plain} then try_cast({unmarked(identifier(name))} as double) else {value} end",
            WORDS[mark] if name in with_marks else "",
        )
    return readings


def _plain(name: str, mark: str) -> str:
    """Most cells need none of the work."""
    fraction = r"(\.\d+)?" if mark == "point" else ""
    return rf"regexp_full_match({identifier(name)}, '-?\d+{fraction}|{TYPED}.*')"


def read_curve(
    connection: duckdb.DuckDBPyConnection, label: str, name: str, least_values: int, mark: str | None
) -> str | None:
    """The SQL that writes a factor's numbers plainly. None if they are plain already, or are not clearly numbers."""
    column = identifier(name)
    cells = f"from (select distinct {column} from raw) where {unless_missing(column)} is not null"
    (is_dressed,) = connection.execute(
        f"select count(*) >= {least_values} and not bool_and({_plain(name, mark or 'point')}) "
        f"and not bool_or(regexp_matches({column}, '^0\\d|\\pL{{4}}|\\d-|\\d\\s\\d\\d?$')) {cells}"
    ).fetchall()[0]
    if not is_dressed:
        return None
    try:
        value, _ = read_numbers(connection, label, [name], mark, point_is_decimal=False)[name]
    except BadInput:
        return None
    (is_whole,) = connection.execute(f"select count({value}) = count(*) {cells}").fetchall()[0]
    return rf"coalesce(regexp_replace(({value})::text, '\.0$', ''), {column})" if is_whole else None
