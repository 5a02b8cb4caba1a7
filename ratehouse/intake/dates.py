"""Dates in the usual spellings, and as the serial numbers of Excel and SAS."""

import duckdb

from ratehouse.books.settings import Settings
from ratehouse.databases.sql_text import identifier, literal
from ratehouse.errors import BadInput
from ratehouse.intake.readings import ColumnReading, Evidence, Formats, Habits, decide, remembered

MONTHS = [
    "jan|ene|gen",
    "feb|fev",
    "mar|mrz|maer",
    "apr|avr|abr",
    "may|mai|mag",
    "jun|juin|giu",
    "jul|juil|lug",
    "aug|aou|ago",
    "sep|set",
    "oct|okt|ott",
    "nov",
    "dec|dez|dic",
]
WORDS = {"dmy": "is day/month/year", "mdy": "is month/day/year", "ymd": "is year/month/day"}
EPOCHS = {"excel": "1899-12-30", "excel_1904": "1904-01-01", "sas": "1960-01-01", "r": "1970-01-01"}
# Excel's number for 1982, and SAS's for 2042: under it, either could be meant.
SURELY_EXCEL = 30_000

TIME = r"[t :]+\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(z|utc|[-+]\d\d(:?\d\d){0,2})?$"
ZONED = r"(?i)^\d{4}-\d\d-\d\d[t ]\d\d:[\d:.]+ ?(z|utc|[-+]\d\d(:?\d\d){0,2})$"
WEEKDAY = "^[a-z]+day,? |^(mon|tue|wed|thu|fri|sat|sun),? "
MONTH_CASES = " ".join(f"when regexp_matches(name, '^({names})') then '{n}'" for n, names in enumerate(MONTHS, 1))

MACROS = rf"""
create or replace macro date_body(text) as
    regexp_replace(regexp_replace(strip_accents(lower(text)),
        '{TIME}|{WEEKDAY}', '', 'g'),
        '(\d)(st|nd|rd|th|er)\b', '\1');
create or replace macro day_of(year, month, day) as try_cast(
    case when len(year) = 2 then case when year < '69' then '20' else '19' end || year when len(year) = 4 then year end
    || '-' || month || '-' || day as date);
create or replace macro month_of(name) as
    case
        {MONTH_CASES} end;
create or replace macro numeric_parts(body) as regexp_extract(body, '^(\d\d?)[-/. ] ?(\d\d?)[-/. ] ?(\d\d|\d{{4}})$',
    ['a', 'b', 'c']);
create or replace macro by_dmy(parts) as day_of(parts.c, parts.b, parts.a);
create or replace macro by_mdy(parts) as day_of(parts.c, parts.a, parts.b);
create or replace macro by_ymd(parts) as day_of(parts.a, parts.b, parts.c);
create or replace macro by_name(parts) as day_of(parts.y, month_of(parts.m), coalesce(nullif(parts.d, ''), '1'));
create or replace macro by_numbers(parts) as day_of(parts.y, parts.m, parts.d);
create or replace macro plain_date(body) as coalesce(
    case body when 'infinity' then date '9999-12-31' when '-infinity' then date '0001-01-01' end,
    by_numbers(regexp_extract(body, '^(\d{{4}})[-/.年](\d\d?)[-/.月](\d\d?)日?$', ['y', 'm', 'd'])),
    by_numbers(regexp_extract(body, '^([129]\d{{3}})(\d\d)(\d\d)$', ['y', 'm', 'd'])),
    by_name(regexp_extract(body, '^(\d\d?)[-/. ]*([a-z]{{3,10}})[-/., ]*(\d\d|\d{{4}})$', ['d', 'm', 'y'])),
    by_name(regexp_extract(body, '^([a-z]{{3,10}})[-/. ]+(\d\d?)[-/, ]+(\d\d|\d{{4}})$', ['m', 'd', 'y'])));
create or replace macro serial_of(body) as try_cast(regexp_extract(body, '^(\d{{5}}|2958465)([.,]\d+)?$', 1)
    as integer);
"""


def read_dates(
    connection: duckdb.DuckDBPyConnection,
    label: str,
    names: list[str],
    settings: Settings,
    habits: Habits,
    earlier: Formats,
) -> dict[str, ColumnReading]:
    """By column of `raw`."""
    connection.execute(MACROS)
    columns, counts, zones, year_first = [], {}, {}, set()
    zone = settings.get("time_zone")
    in_zone = f"timezone({literal(zone)}, try_cast(text as timestamptz))::date" if zone else "null"
    for number, name in enumerate(names):
        # A book has few distinct dates, so each is read once.
        connection.execute(f"""
            create or replace table dates_{number} as
            with cells as (select {identifier(name)} as text, min(row_number) as row, count(*) as copies from raw
            group by all),
            bodies as materialized (select *, date_body(text) as body from cells),
            split as materialized (select *, numeric_parts(body) as parts from bodies)
            select *, regexp_matches(text, '{ZONED}') as is_zoned,
                coalesce(case when is_zoned then try({in_zone}) end, plain_date(body)) as plain,
                serial_of(body) as serial, by_dmy(parts) as dmy, by_mdy(parts) as mdy, by_ymd(parts) as ymd
            from split
        """)
        dmy, mdy, doubtful, row, serial, is_zoned, is_utc, fits_ymd = connection.execute(f"""
            select
                coalesce(sum(copies) filter (where dmy is not null and mdy is null), 0),
                coalesce(sum(copies) filter (where mdy is not null and dmy is null), 0),
                arg_min(text, row) filter (where dmy <> mdy), min(row) filter (where dmy <> mdy), median(serial),
                bool_or(is_zoned), bool_and(not is_zoned or regexp_matches(text, '(?i)(z|utc|[-+]00:?0*)$')),
                count(ymd) >= greatest(count(dmy), count(mdy), 1)
            from dates_{number}
        """).fetchall()[0]
        before = remembered(earlier, "date_order", name)
        year_first |= {name} if before == "ymd" and fits_ymd and "date_order" not in settings else set()
        if name not in year_first:
            columns.append(Evidence(name, {"dmy": dmy, "mdy": mdy}, doubtful, row, None if before == "ymd" else before))
        where = zone or ("UTC" if is_utc else "the zone of each cell")
        zones[name] = f"is dated in {where} (time_zone sets it)" if is_zoned else ""
        counts[name] = serial and _day_count(label, name, serial, settings, habits, earlier)
    orders = decide(label, columns, "date_order", settings.get("date_order")) | dict.fromkeys(year_first, "ymd")
    ordered = year_first | {each.name for each in columns if each.doubtful or any(each.votes.values())}

    readings = {}
    for number, name in enumerate(names):
        epoch, is_counted = EPOCHS[counts[name] or "excel"], (counts[name] or "excel") != "excel"
        readings[name] = ColumnReading(
            f"(select coalesce(plain, {orders[name]}, date '{epoch}' + serial) "
            f"from dates_{number} as known where known.text = raw.{identifier(name)})",
            WORDS[orders[name]] if name in ordered else f"counts days from {epoch[:4]}" if is_counted else zones[name],
            ({f"date_order.{name}": orders[name]} if name in ordered else {})
            | ({f"serial_dates.{name}": "sas"} if counts[name] == "sas" else {}),
        )
    return readings


def _day_count(label: str, name: str, serial: float, settings: Settings, habits: Habits, earlier: Formats) -> str:
    """How a column counts days, given its middle number."""
    own = {"excel_1904": None}.get(habits.day_count or "", habits.day_count)
    surely = "excel" if serial >= SURELY_EXCEL else None
    chosen = settings.get("serial_dates") or surely or own or remembered(earlier, "serial_dates", name)
    if chosen is None:
        raise BadInput(
            f"{label}, {name}: numbers such as {serial:.0f} may count days from 1900 or from 1960. "
            "Settle it with --set serial_dates=excel or --set serial_dates=sas."
        )
    return "excel_1904" if (chosen, habits.day_count) == ("excel", "excel_1904") else chosen
