"""One row of prospects, from JSON to the values of the tariff's factors. It restates `derived_factors.sql`."""

import math
import re
import unicodedata
from dataclasses import dataclass
from datetime import date, timedelta
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from ratehouse.errors import BadInput
from ratehouse.intake.derivations import ingredients
from ratehouse.intake.layout import header_key
from ratehouse.warehouse import Row
from ratehouse.warehouse.quoting.requests import FIELDS
from ratehouse.warehouse.tariff_files import Document
from ratehouse.warehouse.tariff_files.slots import as_number, threshold

CONSTANT = re.compile(r"-?[0-9]{1,15}(\.[0-9]+)?")
DATE, YEAR = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}"), re.compile(r"[12][0-9]{3}(\.0+)?")
FIRST_YEAR, LAST_YEAR = 1901, 2199
NOT_NEGATIVE = ("vehicles", "surcharge", "exposure", "claim_count")
CAUSES = {
    "number": "is not a number",
    "integer": f"is not a year from {FIRST_YEAR} to {LAST_YEAR}",
    "date": "is not a date, such as 2026-03-31",
}
Texts = dict[str, str]


class Refusal(BadInput):
    def __init__(self, row: int, field: str, cause: str) -> None:
        super().__init__(f"row {row}, {field}: {cause}")
        self.row, self.field, self.cause = row, field, cause


@dataclass(frozen=True)
class Rule:
    function: str
    inputs: list[str]
    constant: float | None

    def reads(self, kind: str) -> str:
        """As the macro `input_kind`."""
        keeps_dates = kind == "date" and self.function in ("least", "greatest")
        return "date" if keeps_dates else {"years_since": "date", "prefix": "text"}.get(self.function, "number")


@dataclass(slots=True)
class Line:
    row: int
    fields: Row
    """Those of FIELDS that were given."""
    texts: Texts
    """The other columns, after the code mappings."""


@dataclass(frozen=True, slots=True)
class Header:
    """What follows from a row's names alone."""

    spellings: Texts
    """The name that was given, by the tariff's own."""
    fields: list[str]
    slip: tuple[str, str] | None
    missing: tuple[str, str] | None


class Columns:
    """What a tariff reads of a row."""

    def __init__(self, document: Document) -> None:
        self.factors = [row["factor"] for row in document["factors"]]
        self.surcharges = [
            (row["column_name"], threshold(float(row["below"])), row["surcharge"]) for row in document["surcharges"]
        ]
        asked = list(dict.fromkeys([*self.factors, *(name for name, _, _ in self.surcharges)]))
        made_of = ingredients(document["derived_factors"], asked)
        self.names = made_of.names
        self.rules = {row["factor"]: _rule(row) for row in document["derived_factors"] if row["factor"] in self.names}
        self.fields = {name: kind for name, kind in FIELDS.items() if name not in map(header_key, self.factors)}
        self.required = [group for factor in self.factors for group in made_of.required[factor]]
        # The columns that must be numbers or dates.
        kinds = {name: "number" for name in asked if name not in self.factors}
        for name in asked:
            kinds |= self._kinds(name, "text")
        self.kinds = {name: kind for name, kind in kinds.items() if kind != "text" and name not in self.rules}
        self.codes: dict[str, Texts] = {}
        for row in (each for each in document["code_mappings"] if each["column_name"] in (*self.names, "coverage")):
            self.codes.setdefault(row["column_name"], {}).setdefault(row["code"].lower(), row["value"])
        self._known = {*self.names, *self.fields}
        self._aliases = {header_key(name): name for name in self._known} | {"vehicle_count": "vehicles"}
        self._resembling = lru_cache(1000)(lambda name: get_close_matches(name, sorted(self._known), 1, 0.88))
        # A caller's rows nearly all have the same names.
        self._header = lru_cache(32)(self._read_header)

    def text(self, given: Row, row: int, name: str) -> str:
        spelling = self._header(tuple(given)).spellings.get(name)
        return "" if spelling is None else as_text(given[spelling], row, name)

    def line(self, given: Row, row: int) -> Line:
        header, fields = self._header(tuple(given)), {}
        if header.slip:
            raise Refusal(row, *header.slip)
        texts = {name: text for name, own in header.spellings.items() if (text := as_text(given[own], row, name))}
        for name, codes in self.codes.items():
            if name in texts:
                texts[name] = codes.get(texts[name].lower(), texts[name])
        for name in header.fields:
            if name in texts:
                text, kind = texts[name] if name in self.names else texts.pop(name), self.fields[name]
                fields[name] = text if kind == "text" else as_field(text, kind, row, name)
        if header.missing and ("year" not in fields or texts):
            raise Refusal(row, *header.missing)
        for name, kind in self.kinds.items():
            if (text := texts.get(name, "unknown")) != "unknown" and _read(text, kind) is None:
                raise Refusal(row, name, f'"{text}" {CAUSES[kind]}')
        return Line(row, fields, texts)

    def values(self, line: Line, first_day: date) -> tuple[list[str], float]:
        """The value of each factor, and the surcharge."""
        texts, surcharge = line.texts, line.fields.get("surcharge", 0.0)
        if not (self.rules or self.surcharges):
            return [texts.get(name, "unknown") for name in self.factors], surcharge
        day = line.fields.get("effective_date") or (
            date(line.fields["year"], 1, 1) if "year" in line.fields else first_day
        )
        for name, rule in self.rules.items():
            if rule.function == "years_since":
                self._require_possible(name, rule, line, day)
        for name, below, share in self.surcharges:
            if (number := self._number(name, "number", texts, day)) is not None and number < below:
                surcharge = max(surcharge, share)
        return [self._value(name, texts, day) or "unknown" for name in self.factors], surcharge

    def _kinds(self, name: str, kind: str) -> dict[str, str]:
        found: dict[str, str] = {}
        if rule := self.rules.get(name):
            for each in rule.inputs:
                found |= {each: rule.reads(kind)} | self._kinds(each, rule.reads(kind))
        return found

    def _read_header(self, names: tuple[str, ...]) -> Header:
        """Names are matched as a file's headers are. Others are passed over, unless one looks like a slip."""
        meant = {name: name if name in self._known else self._aliases.get(header_key(name)) for name in names}
        spellings = {own: name for name, own in meant.items() if own and (own == name or own not in meant)}
        slips = (
            (name, f'is not a field. Did you mean "{close}"? If not, give that one too')
            for name in sorted(each for each, own in meant.items() if own is None and len(each) < 100)[:200]
            for close in self._resembling(name)
            if close not in spellings
        )
        missing = (
            (group[-1], "is missing" + f", and so is {group[0]}" * (len(group) > 1))
            for group in self.required
            if spellings.keys().isdisjoint(group)
        )
        fields = sorted(spellings.keys() & self.fields.keys())
        return Header(spellings, fields, next(slips, None), next(missing, None))

    def _require_possible(self, name: str, rule: Rule, line: Line, day: date) -> None:
        start, *rest = (self._number(each, "date", line.texts, day) for each in rule.inputs)
        end = rest[0] if rest else _day_number(day + timedelta(31))
        if start is not None and end is not None and not 0 <= end - start < 1_210_000:
            raise Refusal(line.row, rule.inputs[0], f"would make {name} {'negative' if end < start else 'over 120'}")

    def _number(self, name: str, kind: str, texts: Texts, day: date) -> float | None:
        if (given := _read(texts.get(name), kind)) is not None or not (rule := self.rules.get(name)):
            return given
        if rule.function == "prefix":
            return as_number(self._value(name, texts, day))
        first, *rest = (self._number(each, rule.reads(kind), texts, day) for each in rule.inputs)
        second = rest[0] if rest else _day_number(day) if rule.function == "years_since" else rule.constant
        if first is None or second is None:
            return (second if first is None else first) if rule.function in ("least", "greatest") else None
        if rule.function == "years_since":
            return max((second - first) // 1e4, 0)
        if rule.function == "ratio":
            return first / second if second else None
        return {"difference": first - second, "least": min(first, second), "greatest": max(first, second)}[
            rule.function
        ]

    def _value(self, name: str, texts: Texts, day: date) -> str | None:
        given, rule = texts.get(name), self.rules.get(name)
        if not rule or given not in (None, "unknown"):
            return given
        if rule.function == "prefix":
            code = self._value(rule.inputs[0], texts, day)
            return code[: int(rule.constant or 0)] if code and code != "unknown" else None
        number = self._number(name, "number", texts, day)
        return (
            None
            if number is None
            else number_text(math.floor(number * 1e9 + 0.5) / 1e9 if abs(number) < 1e15 else number)
        )


def number_text(number: float) -> str:
    return str(int(number)) if abs(number) < 1e15 and number == int(number) else repr(number)


def in_capitals(code: str) -> str:
    """As it is, if its capitals would not lead back to it."""
    return code.upper() if code.upper().lower() == code else code


def _rule(row: Row) -> Rule:
    is_constant = CONSTANT.fullmatch(row["argument"] or "")
    second = [row["argument"]] if row["argument"] and not is_constant else []
    return Rule(row["function"], [row["column_name"], *second], float(row["argument"]) if is_constant else None)


def as_text(value: Any, row: int, name: str) -> str:
    kind = type(value)
    if kind is str:
        if value.isascii():
            return value.strip()
        if not re.search("[\ud800-\udfff]", value):
            return unicodedata.normalize("NFC", value.strip())
    elif kind is int:
        return str(value)
    elif kind is float:
        return number_text(value)
    elif value is None or kind is bool:
        return {None: "", True: "true", False: "false"}[value]
    raise Refusal(row, name, "is neither text nor a number")


def as_field(text: str, kind: str, row: int, name: str) -> Any:
    if kind == "date":
        if (day := _date(text)) and FIRST_YEAR <= day.year <= LAST_YEAR:
            return day
    elif (number := as_number(text)) is not None:
        if number < 0 and name in NOT_NEGATIVE:
            raise Refusal(row, name, "cannot be negative")
        if kind == "number" or (number.is_integer() and FIRST_YEAR <= number <= LAST_YEAR):
            return number if kind == "number" else int(number)
    raise Refusal(row, name, f'"{text}" {CAUSES[kind]}')


def _date(text: str) -> date | None:
    try:
        return date.fromisoformat(text[:10]) if DATE.match(text) else None
    except ValueError:
        return None


def _day_number(day: date) -> float:
    return day.year * 1e4 + day.month * 100 + day.day


def _read(text: str | None, kind: str) -> float | None:
    if text is None or kind != "date":
        return as_number(text)
    return float(text) * 1e4 + 101 if YEAR.fullmatch(text) else _day_number(day) if (day := _date(text)) else None
