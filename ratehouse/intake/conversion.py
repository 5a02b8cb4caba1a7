"""From the text of `raw` to typed columns. A cell that does not fit is named in `intake_error`."""

import duckdb

from ratehouse.books import project
from ratehouse.books.settings import Settings
from ratehouse.databases.sql_text import identifier, literal
from ratehouse.intake.dates import read_dates
from ratehouse.intake.layout import Layout
from ratehouse.intake.marks import fault_check, unmarked
from ratehouse.intake.numbers import WORDS, dressed_values, plainly_written, read_numbers
from ratehouse.intake.readings import ColumnReading, Habits, Reading, unless_missing
from ratehouse.intake.texts import text_value

TYPE_WORDS = {"number": "a number", "integer": "a whole number", "date": "a date", "boolean": "yes or no"}
DIGITS_OF_OTHER_SCRIPTS = [chr(zero + digit) for zero in (0xFF10, 0x660, 0x6F0, 0x966) for digit in range(10)]
MARKS_OF_OTHER_SCRIPTS = {chr(ord(mark) + 0xFEE0): mark for mark in ".,-+/:%()"} | {"\u3000": " ", "\u066b": "."}
# An age, or a period such as 2023Q2, Q2 2023, 2023-04, 04/2023 or 2023/24.
PERIOD = (
    r"(?i)^(\d{1,4}(\.0+)?( ?m[a-z]*)?|\d{4}[ -]?[hsqt]\d|([hsqt]\d[ -/]?|\d\d[-/])\d{4}|\d{4} ?[-m/]? ?\d\d(\d\d)?)$"
)


def as_boolean(text: str) -> str:
    schema = project.schema()
    yes, no = (", ".join(map(literal, words)) for words in (schema["yes_words"], schema["no_words"]))
    return f"case when lower({text}) in ({yes}) then true when lower({text}) in ({no}) then false end"


def converted(
    connection: duckdb.DuckDBPyConnection,
    label: str,
    names: list[str],
    layout: Layout,
    settings: Settings,
    habits: Habits,
) -> tuple[str, Reading]:
    """A query of the typed rows, in order, and the formats found."""
    _number_rows(connection, names, layout)
    types = {name: layout.types.get(name, "text") for name in names}
    types |= {name: "date" for name in names if types[name] == "period" and _holds_dates(connection, name)}
    numbers, dates = ([name for name in names if types[name] in kinds] for kinds in (("number", "integer"), ("date",)))
    sizes = {
        name: dressed_values(connection, "raw", name, "comma") for name in layout.curves if types.get(name) == "text"
    }
    dressed = [name for name, size in sizes.items() if size >= layout.curves[name]]
    mark, earlier = settings.get("decimal_mark"), layout.earlier.formats
    readings = read_numbers(connection, label, numbers + dressed, mark, habits, earlier) if numbers + dressed else {}
    readings |= read_dates(connection, label, dates, settings, habits, earlier) if dates else {}
    readings |= {name: ColumnReading(as_boolean(identifier(name))) for name in names if types[name] == "boolean"}
    marks = {mark} if mark else {value for name in numbers + dressed for value in readings[name].formats.values()}
    factors = {name: readings.pop(name) for name in dressed}
    if marks == {"comma"}:
        others = [name for name in names if types[name] == "text" and name not in (*dressed, *layout.types)]
        misread = [name for name in others if _would_be_misread(connection, name, layout)]
        factors |= read_numbers(connection, label, misread, "comma", habits, earlier)
    curves = {name: sql for name, each in factors.items() if (sql := plainly_written(connection, name, each))}
    kept = [*readings.values(), *(each for name, each in factors.items() if name in curves or name in dressed)]
    formats = {key: value for each in kept for key, value in each.formats.items()}

    notes = [f"{name} {each.words}" for name, each in readings.items() if each.words not in ("", WORDS["point"])]
    notes += [
        f"{name} is read as numbers{' with decimal commas' * (factors[name].words == WORDS['comma'])}"
        for name in curves
        if name in layout.curves
    ]
    spelled = frozenset(name for name in sizes if sizes[name]) - set(dressed)
    return _query(types, readings, curves, layout), Reading(label, notes, formats, spelled)


def _query(types: dict[str, str], readings: dict[str, ColumnReading], curves: dict[str, str], layout: Layout) -> str:
    values, checks, columns = [], [], []
    for number, name in enumerate(types):
        if name not in readings:
            text = _year_first(name) if types[name] == "period" else curves.get(name, text_value(name, layout))
            columns.append(f"{unmarked(text)} as {identifier(name)}")
            continue
        sql, words, _ = readings[name]
        value = f"row_number_{number}"
        values.append(f"{sql} as {value}")
        fits = {"number": f"abs({value}) < 1e15", "integer": f"abs({value}) < 1e15 and {value} % 1 = 0"}.get(
            types[name], f"{value} is not null"
        )
        cause = f'" is not {TYPE_WORDS[types[name]]}' + (f" (this column {words})" if words else "")
        checks.append(
            f"when {unless_missing(identifier(name))} is not null and not coalesce({fits}, false) "
            f"""then {literal(f'{name}: "')} || {unmarked(identifier(name))} || {literal(cause)}"""
        )
        columns.append(
            f"case when {fits} then {value}{'::bigint' * (types[name] == 'integer')} end as {identifier(name)}"
        )
    error = f"case when intake_error is not null then intake_error {' '.join(checks)} end"
    as_it_came = ", ".join(f"{literal(name)}, {unmarked(identifier(name))}" for name in types)
    return f"""
        select {", ".join(columns)}, {error} as intake_error, json_object({as_it_came})::text as source_row
        from (select raw.*, {", ".join(values or ["1 as row_number_"])} from raw) as raw order by row_number
    """


def _would_be_misread(connection: duckdb.DuckDBPyConnection, name: str, layout: Layout) -> bool:
    """In a source with decimal commas. The models take 2.200 for 2.2, however few values its column has."""
    if name not in layout.curves and layout.is_read(name):
        return False
    # A factor's 1,6 is no number to the models, and so keeps its name.
    has_names = f"select bool_or(regexp_matches({identifier(name)}, '\\d.*[^\\d.]|[^\\d.-].*\\d')) from raw"
    if name in layout.curves and connection.execute(has_names).fetchall()[0][0]:
        return False
    return dressed_values(connection, "raw", name, "comma") > 0


def _number_rows(connection: duckdb.DuckDBPyConnection, names: list[str], layout: Layout) -> None:
    """Numbers `raw`, names its faulty cells, and gives its typed columns plain digits."""
    foreign = "".join([*DIGITS_OF_OTHER_SCRIPTS, *MARKS_OF_OTHER_SCRIPTS])
    plain = "0123456789" * (len(DIGITS_OF_OTHER_SCRIPTS) // 10) + "".join(MARKS_OF_OTHER_SCRIPTS.values())
    columns = []
    for name in names:
        column, kind = identifier(name), layout.types.get(name, "text")
        text = column if kind in ("number", "integer") or name in layout.curves else unmarked(column)
        if kind not in ("text", "code"):
            translated = f"translate({text}, '{foreign}', '{plain}')"
            text = f"case when strlen({text}) = length({text}) then {text} else {translated} end"
        columns.append(f"{text} as {column}")
    faults = " ".join(fault_check(name, f"raw.{identifier(name)}") for name in names if layout.is_read(name))
    connection.execute(f"""
        create or replace table numbered as
        select row_number() over () as row_number, {", ".join(columns)},
            case when raw.intake_error is not null then raw.intake_error {faults} end as intake_error
        from raw;
        create or replace view raw as from numbered
    """)


def _holds_dates(connection: duckdb.DuckDBPyConnection, name: str) -> bool:
    column = identifier(name)
    if name == "origin":
        pattern = r"^\d\d?[-/.]\d\d?[-/.]\d\d|^\d\d?\W*\pL{3}|^\d{5}$|^\d{4}/\d+/|^\d{8}$"
        test = f"bool_or(regexp_matches({column}, '{pattern}'))"
    else:
        test = rf"avg((regexp_matches({column}, '{PERIOD}') and not regexp_matches({column}, '^\d{{8}}$'))::int) < 0.5"
    return bool(connection.execute(f"select {test} from raw").fetchall()[0][0])


def _year_first(name: str) -> str:
    # A format for amounts may have been laid over the years too.
    column = identifier(name)
    year = rf"""case when regexp_full_match({column}, '[12]\.\d+[eE]\+?0?3') then {column}::double::int::text
        else regexp_replace({column}, '^([12])[,.\p{{Zs}}''’]([019]\d\d)$', '\1\2') end"""
    turned = rf"regexp_replace({year}, '^([QqTtHhSs]\d)[ -/]?(\d{{4}})$', '\2\1')"
    return rf"regexp_replace({turned}, '^(0[1-9]|1[0-2])[-/](\d{{4}})$', '\2-\1')"
