"""The test quotes of a tariff file: few made-up prospects that reach all of it, priced by the warehouse itself."""

import json
from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta
from itertools import chain, islice, product, zip_longest
from pathlib import Path

from ratehouse import warehouse
from ratehouse.errors import BadInput
from ratehouse.warehouse import Row
from ratehouse.warehouse.tariff_files import Document
from ratehouse.warehouse.tariff_files.layout import TESTED
from ratehouse.warehouse.tariff_files.pricer import Pricer, first_difference
from ratehouse.warehouse.tariff_files.risks import Refusal, in_capitals, number_text
from ratehouse.warehouse.tariff_files.slots import Factor

NO_LEVEL = "no such level"
LINES_AT_A_TIME = 20_000


def with_prices(document: Document, connection: warehouse.Connection, path: Path) -> list[Row]:
    """The figures that are kept are the file's own, which have no noise, once the warehouse has given the same."""
    pricer, tests, request = Pricer(document), list[Row](), []
    unknown = {factor.name: _unknown_levels(factor) for factor in pricer.slots.factors}
    for rows, may_be_refused in _prospects(pricer, unknown):
        try:
            tests.append({"rows": rows, "prices": pricer.quote(pricer.lines(rows))})
        except Refusal as refusal:
            if rows[0].get(refusal.field) not in unknown.get(refusal.field, ()):
                if may_be_refused:
                    continue
                raise BadInput(
                    f"{path}: cannot be exported. A file would refuse {refusal.field}: {refusal.cause}."
                ) from None
            tests.append({"rows": rows, "refused": refusal.field})
        request.append(pricer.as_request(pricer.lines(rows), len(tests)))
    right = defaultdict(list)
    for start in range(0, len(request), LINES_AT_A_TIME):
        lines = json.dumps(list(chain(*request[start : start + LINES_AT_A_TIME])), default=str)
        for row in warehouse.rows(connection, "from quote(?, on_unknown := 'average')", [lines]):
            right[int(row["contract_id"])].append(row)
    for number, test in enumerate(tests, 1):
        known = [row for row in right[number] if not row["unknown_levels"]]
        if difference := first_difference(test.get("prices", []), known):
            raise BadInput(f"{path}: cannot be exported. In a file, the prospect {test['rows']} {difference}.")
        if "prices" in test:
            test["prices"] = [
                {"coverage": row["coverage"]} | {name: row[name] and float(f"{row[name]:.12g}") for name in TESTED}
                for row in test["prices"]
            ]
    return tests


def _prospects(pricer: Pricer, unknown: dict[str, list[str]]) -> Iterator[tuple[list[Row], bool]]:
    """Each with whether its values are guesses, which may lead to no level."""
    sold = [name for name, each in pricer.coverages.items() if each.terms["rate_level"] is not None]
    if not sold:
        raise BadInput("Every coverage is held at today's premiums with no tariff in force, so there are no rates.")
    values = [_values_by_slot(factor) for factor in pricer.slots.factors]
    usual = {factor.name: own[len(own) // 2][0] for factor, own in zip(pricer.slots.factors, values, strict=True)}

    def in_each_coverage(risk: Row) -> list[Row]:
        return [risk] if len(sold) == len(pricer.coverages) else [{"coverage": name} | risk for name in sold]

    yield from ((in_each_coverage(usual | risk), False) for risk in _covering(pricer, values))
    yield from ((in_each_coverage(risk), True) for risk in _from_other_columns(pricer, usual))
    other = {factor.name: own[0][0] for factor, own in zip(pricer.slots.factors, values, strict=True)}
    for name in sold:
        yield from (([{"coverage": name} | row for row in rows], True) for rows in _fleets(pricer, name, usual, other))
    for number, factor in enumerate(pricer.slots.factors):
        for name in [each for each in sold if number in pricer.coverages[each].rated][:1]:
            yield from (([{"coverage": name} | usual | {factor.name: each}], True) for each in unknown[factor.name])


def _unknown_levels(factor: Factor) -> list[str]:
    """One in the other case shows an engine that ignores case."""
    miscased = (name.swapcase() for name in factor.by_name)
    return [NO_LEVEL, *islice((each for each in miscased if factor.slot_of(each) is None), 1)]


def _values_by_slot(factor: Factor) -> list[list[str]]:
    """Each name, each bound, and a number just under it."""
    numbers = [each for cut in factor.cuts for each in (cut, float(f"{cut - max(abs(cut), 1) * 1e-6:.9g}"))]
    found = defaultdict(list)
    for text in dict.fromkeys([*map(number_text, numbers), *factor.by_name]):
        if (slot := factor.slot_of(text)) is not None:
            found[slot].append(text)
    return [found[slot] for slot in range(len(factor.slots)) if found[slot]]


def _covering(pricer: Pricer, values: list[list[list[str]]]) -> Iterator[Row]:
    """A risk takes the next entry that is wanted of each table whose factors are still free."""
    factors = pricer.slots.factors
    wanted: dict[tuple[int, ...], dict[tuple[str, ...], None]] = {
        (number,): dict.fromkeys((text,) for texts in own for text in texts) for number, own in enumerate(values)
    }
    firsts = [
        {factor.slot_of(texts[0]): texts[0] for texts in own} for factor, own in zip(factors, values, strict=True)
    ]
    for term in (term for terms in pricer.slots.terms.values() for term in terms if len(term.factors) > 1):
        sides = [
            {key: firsts[number][slot] for slot, key in enumerate(keys) if slot in firsts[number]}.values()
            for number, keys in zip(term.factors, term.keys, strict=True)
        ]
        wanted.setdefault(term.factors, {}).update(dict.fromkeys(product(*sides)))
    while any(wanted.values()):
        risk: dict[int, str] = {}
        for numbers, entries in sorted(wanted.items(), key=lambda each: (-len(each[0]), -len(each[1]))):
            if entries and risk.keys().isdisjoint(numbers):
                risk |= zip(numbers, entries.popitem()[0], strict=True)
        for numbers, entries in wanted.items():
            entries.pop(tuple(risk.get(number, "") for number in numbers), None)
        yield {factors[number].name: text for number, text in risk.items()}
    if not wanted:
        yield {}


def _from_other_columns(pricer: Pricer, usual: Row) -> Iterator[Row]:
    """Codes, both sides of each surcharge, and derived factors from what they are made of."""
    columns, day = pricer.columns, pricer.first_day
    for name, codes in columns.codes.items():
        if name != "coverage":
            yield from (usual | {name: in_capitals(code)} for code in codes)
    for row in pricer.document["surcharges"]:
        yield from (usual | {row["column_name"]: number_text(row["below"] - less)} for less in (0, 0.001))
    for factor in (each for each in pricer.slots.factors if each.name in columns.rules):
        raw = list(dict.fromkeys(group[0] for group in columns.required if group[-1] == factor.name))
        tried = []
        for place, name in enumerate(raw):
            birthday = day.replace(year=day.year - 24 + 4 * place if place < 6 else day.year - 4)
            tried.append(
                {
                    "date": [*(str(birthday + timedelta(days)) for days in (0, 1, -4000)), str(birthday.year)],
                    "number": [number_text(each * (1 + 9 * place)) for each in (7, 120.5, 40, 1000)],
                }.get(columns.kinds.get(name, ""), [f"{level}0" for level in list(factor.by_name)[:4]])
            )
        for texts in [*zip_longest(*tried), (tried[0][0], *[None] * len(raw[1:]))]:
            # An empty text is an empty cell, where a column that is left out would be refused.
            yield usual | {factor.name: ""} | {name: text or "" for name, text in zip(raw, texts, strict=True)}


def _fleets(pricer: Pricer, coverage: str, usual: Row, other: Row) -> Iterator[list[Row]]:
    terms, document = pricer.coverages[coverage].terms, pricer.document
    last, fleet = terms["last_year"], [usual | {"vehicles": 12}, other | {"vehicles": 0.5, "surcharge": 0.3}]
    years = {last + 1, last, last - 1, max(last - terms["history_years"], last - 30)}
    years |= {row["year"] for row in document["late_reports"] if row["coverage"] == coverage}
    cost = round((terms["base_premium"] or 0) / (terms["base_frequency"] or 1))
    pasts = [
        [{"year": last, "exposure": 1000, "claim_count": 0}],
        [{"year": last, "exposure": 1, "claim_count": 40, "claim_amount": 400 * cost}],
        [{"year": year, "exposure": 9.5, "claim_count": year % 3, "claim_amount": cost} for year in sorted(years)],
        [risk | {"year": last - 1, "exposure": 6, "claim_count": 1} for risk in (usual, other)],
    ]
    # A factor that has the name of a field takes its place.
    if not usual.keys().isdisjoint({"vehicles", "surcharge", *pasts[1][0]}):
        return
    yield from (fleet + past for past in [[], *pasts])
    for row in document["classes"]:
        if row["coverage"] == coverage and "class" in pricer.columns.fields:
            yield [usual | {"class": row["class"]}, *pasts[2]]
