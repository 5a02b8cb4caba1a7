"""Prices one prospect at a time, with no database. A query takes a thousand times as long to plan."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

from ratehouse.books.macros import macro
from ratehouse.warehouse import Row
from ratehouse.warehouse.formulas import as_function
from ratehouse.warehouse.tariff_files import Document
from ratehouse.warehouse.tariff_files.layout import TESTED, TOLERANCE
from ratehouse.warehouse.tariff_files.risks import Columns, Line, Refusal
from ratehouse.warehouse.tariff_files.slots import Relativities, Slots, as_number

MOST_NAMED = 40
EXPERIENCE = ["frequency_coefficient", "severity_coefficient", "has_history", "is_claim_free"]
NEWCOMER = (1.0, 1.0, False, False)
AMOUNTS = ["pure_premium", "selected_premium", "commercial_premium"]
HELD = "is held at today's premiums, and has no tariff to quote it from"
LONE_PAST = "is a past year of a contract and coverage that has no row of vehicles"
MIXED = {
    "year": "past exposure and claims need their year",
    "exposure": "a past year needs its vehicle-years",
    "vehicles": "a row is either vehicles to price or a past year, not both",
    "coverage": "past claims need their coverage, since the tariff has several",
}
Rated = tuple[Row, Relativities | None, float]
"""A row's fields, its relativities unless it takes its fleet's, and its surcharge."""


class Coverage:
    def __init__(self, document: Document, terms: Row, slots: Slots) -> None:
        self.name, self.terms = terms["coverage"], terms
        own = slots.terms[self.name]
        self.rated = {term.factors[0] for term in own if term.is_rated}
        # An unknown level has the slot -1. Its key is past every entry of a pair.
        self._singles = [
            (term.factors[0], [*map(term.entries.__getitem__, term.keys[0]), term.average])
            for term in own
            if len(term.factors) == 1
        ]
        self._joints = [
            (
                [(factor, [*keys, -len(term.entries)]) for factor, keys in zip(term.factors, term.keys, strict=True)],
                term.entries,
            )
            for term in own
            if len(term.factors) > 1
        ]
        self._base = 1 / slots.base_excess[self.name]
        self._late = {
            row["year"]: row["count_factor"] for row in document["late_reports"] if row["coverage"] == self.name
        }
        self._classes = {row["class"]: row["estimate"] for row in document["classes"] if row["coverage"] == self.name}
        past, year = macro("past_formulas")(), macro("year_formulas")()
        lines = ["year", "exposure", "count_factor", "has_amount", "claim_count", "frequency_relativity"]
        self._past = as_function(past, terms, [*lines, "capped_relativity"], list(past))
        self._year = as_function(year, terms, ["year", *past, "claim_count", "claim_amount"], list(year))
        self._experience = as_function(macro("experience_formulas")(), terms, ["complement", *year], EXPERIENCE)
        self._vehicles = as_function(
            macro("coefficient_formulas")() | macro("vehicle_formulas")(),
            terms,
            ["vehicles", "surcharge", "frequency_relativity", "severity_relativity", "edit_relativity", *EXPERIENCE],
            ["coefficient", "prior_frequency", *AMOUNTS],
        )
        self._total = as_function(macro("contract_formulas")(), terms, ["commercial_premium"], ["total_premium"])

    def relativities(self, slots: list[int]) -> Relativities:
        frequency, severity, capped, edit = 1.0, 1.0, self._base, 1.0
        found = [rows[slots[factor]] for factor, rows in self._singles]
        for sides, entries in self._joints:
            key = 0
            for factor, keys in sides:
                key += keys[slots[factor]]
            if key >= 0:
                found.append(entries[key])
        for of_frequency, of_severity, of_capped, of_edit in found:
            frequency *= of_frequency
            severity *= of_severity
            capped *= of_capped
            edit *= of_edit
        return frequency, severity, capped, edit

    def price(self, groups: list[Rated], past: list[Rated]) -> Row:
        experience = self._from_past(groups, past) if past else NEWCOMER
        vehicles = count = rates = pure = selected = commercial = coefficient = 0.0
        for fields, relativities, surcharge in groups:
            assert relativities
            number, (frequency, severity, _, edit) = fields.get("vehicles", 1.0), relativities
            coefficient, rate, own_pure, own_selected, own_commercial = self._vehicles(
                number, surcharge, frequency, severity, edit, *experience
            )
            vehicles, count, rates = vehicles + number, count + number * rate, rates + rate
            pure, selected, commercial = pure + own_pure, selected + own_selected, commercial + own_commercial
        prior, has_premium = count / vehicles if vehicles else rates / len(groups), commercial == commercial
        return {
            "coverage": self.name,
            "vehicles": vehicles,
            "prior_frequency": prior if prior == prior else None,
            "coefficient": coefficient,
            "frequency": prior * coefficient / experience[1] if prior == prior else None,
            "pure_premium": pure if pure == pure else None,
            "commercial_premium": commercial if has_premium else None,
            "total_premium": self._total(commercial)[0] if has_premium else None,
            "selected_premium": selected if selected == selected else None,
        }

    def _from_past(self, groups: list[Rated], past: list[Rated]) -> tuple[Any, ...]:
        fleet = [(fields.get("vehicles", 1.0), own[0], own[2]) for fields, own, _ in groups if own]
        count = sum(number * frequency for number, frequency, _ in fleet)
        average = (count / sum(each[0] for each in fleet), sum(map(math.prod, fleet)) / count) if count else (0, 0)
        years = defaultdict(list)
        for fields, own, _ in past:
            year, claims = fields["year"], fields.get("claim_count", 0.0)
            given = (year, fields["exposure"], self._late.get(year) or 1, "claim_amount" in fields, claims)
            expected = self._past(*given, *((own[0], own[2]) if own else average))
            years[year].append((*expected, claims, fields.get("claim_amount", 0.0)))
        sums = _sums(self._year(year, *_sums(lines)) for year, lines in years.items())
        named = min((fields["class"] for fields, _, _ in groups if "class" in fields), default=None)
        return self._experience(self._classes.get(named, self.terms["collective"]), *sums)


class Pricer:
    def __init__(self, document: Document) -> None:
        self.document, self.columns, self.slots = document, Columns(document), Slots(document)
        self.coverages = {row["coverage"]: Coverage(document, row, self.slots) for row in document["coverages"]}
        self.first_day = date.fromisoformat(document["effective_date"])
        self._by_name = [factor.by_name for factor in self.slots.factors]

    def quote(self, lines: list[Line], averages: bool = False) -> list[Row]:
        """The lines are those of one contract, and the result has a row for each coverage."""
        groups: dict[str, list[Rated]] = {}
        past: dict[str, list[Rated]] = {}
        flags: dict[tuple[str, str], set[str]] = {}
        for line in lines:
            is_past, coverages = "year" in line.fields, self._coverages_of(line)
            values, surcharge = self.columns.values(line, self.first_day)
            has_levels = bool(line.texts) or not is_past
            slots, doubts = self._slots_of(values) if has_levels else ([], [])
            for coverage in coverages:
                for number, flag, label in doubts:
                    if number in coverage.rated and slots[number] < 0 and not averages:
                        raise self._unknown(line, number, values[number])
                    if number in coverage.rated:
                        flags.setdefault((coverage.name, flag), set()).add(label)
                rated = line.fields, coverage.relativities(slots) if has_levels else None, surcharge
                (past if is_past else groups).setdefault(coverage.name, []).append(rated)
        for name, own in past.items():
            if name not in groups:
                raise Refusal(next(line.row for line in lines if line.fields is own[0][0]), "year", LONE_PAST)
        quotes = [self.coverages[name].price(groups[name], past.get(name, [])) for name in sorted(groups)]
        totals = [quote["total_premium"] for quote in quotes]
        bill = None if None in totals else sum(totals)
        for quote in quotes:
            quote["bill_premium"], quote["unknown_levels"], quote["unusual_numbers"] = bill, None, None
            for flag in ("unknown_levels", "unusual_numbers") if flags else ():
                quote[flag] = "; ".join(sorted(flags.get((quote["coverage"], flag), ()))) or None
        return quotes

    def lines(self, rows: list[Row]) -> list[Line]:
        return [self.columns.line(row, number) for number, row in enumerate(rows, 1)]

    def as_request(self, lines: list[Line], contract: object) -> list[Row]:
        """For the stored macros."""
        return [
            line.fields
            | {"contract_id": str(contract)}
            | {
                "levels": dict.fromkeys(
                    self.columns.factors if line.texts or "year" not in line.fields else (), "unknown"
                )
                | line.texts
            }
            for line in lines
        ]

    def failures(self) -> Iterator[str]:
        """Of the file's test quotes."""
        for number, test in enumerate(self.document["test_quotes"], 1):
            try:
                found = self.quote(self.lines(test["rows"]))
            except Refusal as refusal:
                if refusal.field != test.get("refused"):
                    yield f"test quote {number} is refused: {refusal.field}: {refusal.cause}"
            else:
                if difference := first_difference(found, test.get("prices", [])):
                    yield f"test quote {number} {difference}"

    def _coverages_of(self, line: Line) -> Iterable[Coverage]:
        fields = line.fields
        if "year" in fields:
            lacks_coverage = "coverage" not in fields and len(self.coverages) > 1
            faults = {
                "exposure": "exposure" not in fields,
                "vehicles": "vehicles" in fields,
                "coverage": lacks_coverage,
            }
            for name in (name for name, is_at_fault in faults.items() if is_at_fault):
                raise Refusal(line.row, name, MIXED[name])
        elif "exposure" in fields or "claim_count" in fields:
            raise Refusal(line.row, "year", MIXED["year"])
        if "coverage" in fields and fields["coverage"] not in self.coverages:
            raise Refusal(
                line.row, "coverage", f'"{fields["coverage"]}" has no tariff. Known: {", ".join(self.coverages)}'
            )
        found = [self.coverages[fields["coverage"]]] if "coverage" in fields else self.coverages.values()
        for coverage in found:
            if coverage.terms["rate_level"] is None:
                raise Refusal(line.row, "coverage", f'"{coverage.name}" {HELD}. Name only the other coverages')
        return found

    def _slots_of(self, values: list[str]) -> tuple[list[int], list[tuple[int, str, str]]]:
        """With the number of each factor whose value is in doubt, its flag and its label."""
        slots: list[Any] = list(map(dict.get, self._by_name, values))
        doubts = []
        for number, value in enumerate(values) if None in slots else ():
            if slots[number] is None:
                factor, usual = self.slots.factors[number], self.document["factors"][number]
                if (slot := factor.slot_of(value)) is None:
                    doubts.append((number, "unknown_levels", f"{factor.name}={value}"))
                elif _is_unusual(as_number(value), usual):
                    doubts.append(
                        (number, "unusual_numbers", f"{factor.name}={value} (fitted from {usual['fitted_range']})")
                    )
                slots[number] = -1 if slot is None else slot
        return slots, doubts

    def _unknown(self, line: Line, number: int, value: str) -> Refusal:
        factor = self.slots.factors[number]
        known = list(dict.fromkeys(level for level, start in factor.slots if start is None))
        named = ["numbers"] * bool(factor.by_range) + known[:MOST_NAMED]
        more = f" and {len(known) - MOST_NAMED} more" * (len(known) > MOST_NAMED)
        cause = "is empty" if value == "unknown" else f'"{value}" is not a known level'
        return Refusal(line.row, factor.name, f"{cause}. Known: {', '.join(named)}{more}")


def first_difference(found: list[Row], expected: list[Row]) -> str | None:
    if [row["coverage"] for row in found] != [row["coverage"] for row in expected]:
        return f"has prices for {len(found)} coverages, and should have them for {len(expected)}"
    for ours, theirs in zip(found, expected, strict=True):
        for name in TESTED:
            one, other = ours[name], theirs.get(name)
            if one != other and (one is None or other is None or not abs(one - other) <= TOLERANCE * abs(other)):
                return f"has a {name} of {one} in {ours['coverage']}, and should have {other}"
    return None


def _sums(rows: Iterable[tuple[float, ...]]) -> list[float]:
    """As in SQL, what is empty adds nothing."""
    return [sum(each for each in column if each == each) for column in zip(*rows, strict=True)]


def _is_unusual(number: float | None, factor: Row) -> bool:
    return None not in (number, factor["most_usual"]) and not factor["least_usual"] <= number <= factor["most_usual"]
