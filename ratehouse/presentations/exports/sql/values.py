"""The steps from a prospect's columns to its factors' values. They restate `risks.py`, with no function of dates."""

from collections.abc import Iterable, Iterator
from functools import cache

from ratehouse.databases.sql_text import literal
from ratehouse.presentations.exports.sql.dialects import exact
from ratehouse.presentations.exports.sql.steps import Steps, extreme
from ratehouse.presentations.exports.sql.tables import MARK, input_columns
from ratehouse.warehouse.tariff_files.pricer import Pricer
from ratehouse.warehouse.tariff_files.risks import CAUSES, FIRST_YEAR, LAST_YEAR, NOT_NEGATIVE, in_capitals

NO_NUMBER = "cast(null as double)"
# SQLite's parser has a small stack.
MOST_NESTED = 10


def days_in(year: str, month: str) -> str:
    def divides(number: int) -> str:
        return f"{year} = {number} * floor({year} / {number}e0)"

    february = f"if({divides(4)} and (not {divides(100)} or {divides(400)}), 29, 28)"
    return f"case when {month} = 2 then {february} when {month} in (4, 6, 9, 11) then 30 else 31 end"


class Values:
    """Each method gives the name of a column, and a date is the number yyyymmdd."""

    def __init__(self, steps: Steps, pricer: Pricer) -> None:
        self.steps, self.columns, self.first_day = steps, pricer.columns, int(pricer.first_day.strftime("%Y%m%d"))
        names = input_columns(pricer)
        self.texts = {name: steps.let(f"text_{n}", f"nullif(trim(given_{n}), '')") for n, name in enumerate(names)}
        for name in (each for each in names if each in self.columns.codes):
            number, text = names.index(name), self.texts[name]
            code = self._in_small_letters(text, self.columns.codes[name])
            match = f"c.column_number = {number} and c.code = '{MARK}' || {code}"
            meant = {f"mapped_{number}": f"coalesce(substring(c.meant, 2, 4000), p.{text})"}
            steps.join(meant, [f"left join table_codes as c on {match}"])
            self.texts[name] = f"mapped_{number}"
        self.read, self.number = cache(self._read), cache(self._number)
        self.value, self.day = cache(self._value), cache(self._day)
        # Together, so that they share their steps.
        names = [name for name, kind in self.columns.fields.items() if kind != "text"] + list(self.columns.kinds)
        self._parsed = {name: self.steps.named("parsed", f"as_number({self.texts[name]})") for name in names}
        for name in names:
            if (self.columns.fields | self.columns.kinds)[name] != "date":
                self.read(name, "number")

    def field(self, name: str) -> str:
        kind = self.columns.fields.get(name)
        if kind is None:
            return "as_text(null)" if name in ("coverage", "class") else NO_NUMBER
        return self.texts[name] if kind == "text" else self.read(name, "date" if kind == "date" else "number")

    def surcharge(self) -> str:
        largest = self.steps.named("surcharge", f"coalesce({self.field('surcharge')}, 0e0)")
        for name, below, share in self.columns.surcharges:
            applies = f"{self.number(name, 'number')} < {exact(below)} and {largest} < {exact(share)}"
            largest = self.steps.named("surcharge", f"if({applies}, {exact(share)}, {largest})")
        return largest

    def faults(self) -> Iterator[tuple[str, str]]:
        """A condition, and its reason."""
        for name, kind in ((name, kind) for name, kind in self.columns.fields.items() if kind != "text"):
            number, text = self.field(name), self.texts[name]
            scale = 10_000 if kind == "date" else 1
            is_odd = f" or {number} <> floor({number}) or {number} < {FIRST_YEAR * scale}"
            is_odd += f" or {number} >= {(LAST_YEAR + 1) * scale}"
            is_odd += f" or length({text}) < 10" * (kind == "date")
            yield (
                f"{text} is not null and ({number} is null{is_odd * (kind != 'number')})",
                quoting(name, text, CAUSES[kind]),
            )
            if name in NOT_NEGATIVE:
                yield f"{number} < 0", literal(f"{name}: cannot be negative")
        for name, kind in self.columns.kinds.items():
            text = self.texts[name]
            yield f"{text} <> 'unknown' and {self.read(name, kind)} is null", quoting(name, text, CAUSES[kind])
        for name, rule in self.columns.rules.items():
            if rule.function == "years_since":
                start, *rest = (self.number(each, "date") for each in rule.inputs)
                span = f"{rest[0] if rest else self.day(True)} - {start}"
                yield f"{span} < 0", literal(f"{rule.inputs[0]}: would make {name} negative")
                yield f"{span} >= 1210000", literal(f"{rule.inputs[0]}: would make {name} over 120")

    def _in_small_letters(self, text: str, codes: Iterable[str]) -> str:
        """On SQLite, and under PostgreSQL's plain collation, `lower` knows only A to Z."""
        letters = sorted({each for code in codes for each in code if not each.isascii() and in_capitals(each) != each})
        result = f"lower({text})"
        for count, letter in enumerate(letters, 1):
            result = f"replace({result}, {literal(letter.upper())}, {literal(letter)})"
            if count % MOST_NESTED == 0:
                result = self.steps.named("small", result)
        return result

    def _read(self, name: str, kind: str) -> str:
        named, text = self.steps.named, self.texts[name]
        parsed = self._parsed.get(name) or named("parsed", f"as_number({text})")
        if kind != "date":
            return named("number", f"case when abs({parsed}) < 1e15 then {parsed} end")
        year, month, day = (
            named("part", f"case when {text} like '____-__-__%' then as_number(substring({text}, {start}, {size})) end")
            for start, size in ((1, 4), (6, 2), (9, 2))
        )
        is_date = f"{year} >= 1 and {month} between 1 and 12 and {day} between 1 and {days_in(year, month)}"
        is_year = f"{parsed} between 1000 and 2999 and {parsed} = floor({parsed})"
        whole = f"{year} * 1e4 + {month} * 100 + {day}"
        return named("date", f"case when {is_year} then {parsed} * 1e4 + 101 when {is_date} then {whole} end")

    def _day(self, is_latest: bool) -> str:
        """The day of the ages, or else the day 31 days later."""
        named = self.steps.named
        if not is_latest:
            days = f"{self.field('effective_date')}, {self.field('year')} * 1e4 + 101, {self.first_day}e0"
            return named("day", f"coalesce({days})")
        day = self.day(False)
        year = named("part", f"floor({day} / 1e4)")
        month = named("part", f"floor({day} / 1e2) - 100 * floor({day} / 1e4)")
        rest = named("part", f"{day} - 100 * floor({day} / 1e2) + 31 - {days_in(year, month)}")
        following = named("part", days_in(year, f"({month} + 1)"))
        later = f"if({rest} > {following}, 200 + {rest} - {following}, 100 + {rest}) + if({month} = 12, 8800, 0)"
        return named("day", f"{year} * 1e4 + {month} * 100 + {later}")

    def _number(self, name: str, kind: str) -> str:
        given, rule = self.read(name, kind), self.columns.rules.get(name)
        if not rule:
            return given
        if rule.function == "prefix":
            return self.steps.named("number", f"coalesce({given}, as_number({self.value(name)}))")
        first, *rest = (self.number(each, rule.reads(kind)) for each in rule.inputs)
        second = rest[0] if rest else self.day(False) if rule.constant is None else f"({exact(rule.constant)})"
        result = {
            "years_since": f"if({second} < {first}, 0, floor(({second} - {first}) / 1e4))",
            "ratio": f"{first} / nullif({second}, 0)",
            "difference": f"{first} - {second}",
        }.get(rule.function) or extreme(rule.function, first, second)
        return self.steps.named("number", f"coalesce({given}, {result})")

    def _value(self, name: str) -> str:
        given, rule, named = self.texts[name], self.columns.rules.get(name), self.steps.named
        if not rule:
            return given
        if rule.function == "prefix":
            result = f"substring(nullif({self.value(rule.inputs[0])}, 'unknown'), 1, {int(rule.constant or 0)})"
        else:
            number = named("number", f"floor({self.number(name, 'number')} * 1e9 + 5e-1) / 1e9")
            is_whole = f"abs({number}) < 1e15 and {number} = floor({number})"
            result = f"if({is_whole}, as_text(cast({number} as bigint)), as_text({number}))"
        return named("value", f"coalesce(nullif({given}, 'unknown'), {result})")


def quoting(field: str, text: str, cause: str) -> str:
    return f"""{literal(field + ': "')} || {text} || {literal('" ' + cause)}"""
