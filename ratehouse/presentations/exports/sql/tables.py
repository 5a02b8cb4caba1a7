"""The tables that the exported query reads. No key is there twice, so no join can double a prospect."""

from dataclasses import dataclass
from typing import Any

from ratehouse.warehouse.tariff_files import layout
from ratehouse.warehouse.tariff_files.pricer import Pricer
from ratehouse.warehouse.tariff_files.risks import number_text
from ratehouse.warehouse.tariff_files.slots import ONES, PARTS

PREFIX = "ratehouse_"
# Text is stored after this, since a seed would read the level "null" as empty.
MARK = ":"
TERMS = [name for name, kind in layout.TABLES["coverages"].columns.items() if kind in ("double", "bigint")]
RELATIVITIES = dict.fromkeys(PARTS, "double")


@dataclass(frozen=True)
class Table:
    columns: dict[str, str]
    rows: list[tuple[Any, ...]]


def joints(pricer: Pricer) -> list[tuple[int, ...]]:
    """The factors of each pair or triple that any coverage has."""
    return sorted({term.factors for terms in pricer.slots.terms.values() for term in terms if term.factors[1:]})


def joints_of(pricer: Pricer, factor: int) -> list[tuple[int, ...]]:
    """In the order of the factor's keys."""
    return [each for each in joints(pricer) if factor in each]


def input_columns(pricer: Pricer) -> list[str]:
    return list(dict.fromkeys([*pricer.columns.fields, *pricer.columns.names]))


def tables(pricer: Pricer) -> dict[str, Table]:
    document, numbers = pricer.document, {name: number for number, name in enumerate(pricer.coverages)}
    columns, pairs = input_columns(pricer), joints(pricer)
    return {
        # A row that names no coverage asks for each.
        "coverages": Table(
            {"asked": "text", "coverage": "text", "coverage_number": "bigint", "base_excess": "double"}
            | {f"term_{name}": "double" for name in TERMS},
            [
                (MARK + asked, MARK + name, numbers[name], pricer.slots.base_excess[name], *map(each.terms.get, TERMS))
                for name, each in pricer.coverages.items()
                for asked in (name, "")
            ],
        ),
        "codes": Table(
            {"column_number": "bigint", "code": "text", "meant": "text"},
            [
                (columns.index(name), MARK + code, MARK + value)
                for name, codes in pricer.columns.codes.items()
                if name in columns
                for code, value in codes.items()
            ],
        ),
        "levels": Table(
            {"factor_number": "bigint", "is_code": "bigint", "spelling": "text", "slot": "bigint"},
            [
                (number, is_code, MARK + text, slot)
                for number, factor in enumerate(pricer.slots.factors)
                for is_code, slots in enumerate([factor.by_name, factor.by_code])
                for text, slot in slots.items()
            ],
        ),
        "slots": _slots(pricer),
        "pairs": Table(
            {"coverage_number": "bigint", "pair_number": "bigint", "entry": "bigint"} | RELATIVITIES,
            [
                (numbers[name], pairs.index(term.factors), key, *relativities)
                for name, terms in pricer.slots.terms.items()
                for term in terms
                for key, relativities in (term.entries.items() if term.factors[1:] else ())
            ],
        ),
        "late_reports": Table(
            {"coverage_number": "bigint", "past_year": "double", "count_factor": "double"},
            [
                (numbers[row["coverage"]], row["year"], row["count_factor"])
                for row in document["late_reports"]
                if row["coverage"] in numbers
            ],
        ),
        "classes": Table(
            {"coverage_number": "bigint", "class_name": "text", "estimate": "double"},
            [(numbers[row["coverage"]], MARK + row["class"], row["estimate"]) for row in document["classes"]],
        ),
        **_tests(pricer),
    }


def _slots(pricer: Pricer) -> Table:
    """A coverage that does not rate a factor has the slot -1 too, for the levels that are not known."""
    pairs = [joints_of(pricer, factor) for factor in range(len(pricer.slots.factors))]
    width, rows = max(map(len, pairs), default=0), []
    for coverage, (name, terms) in enumerate(pricer.slots.terms.items()):
        own = {term.factors: term for term in terms}
        for number, factor in enumerate(pricer.slots.factors):
            single = own.get((number,))
            keys = [own[each].keys[each.index(number)] if each in own else None for each in pairs[number]]
            keys += [None] * (width - len(keys))
            for slot in range(len(factor.slots)):
                relativities = single.entries[single.keys[0][slot]] if single else ONES
                rows.append((coverage, number, slot, *relativities, *(each and each[slot] for each in keys)))
            if number not in pricer.coverages[name].rated:
                rows.append((coverage, number, -1, *(single.average if single else ONES), *[None] * width))
    columns = dict.fromkeys(("coverage_number", "factor_number", "slot"), "bigint") | RELATIVITIES
    return Table(columns | {f"key_{number}": "bigint" for number in range(width)}, rows)


def _tests(pricer: Pricer) -> dict[str, Table]:
    def cell(value: str | float | None) -> str:
        return MARK + (value if isinstance(value, str) else "" if value is None else number_text(value))

    columns, tests = input_columns(pricer), list(enumerate(pricer.document["test_quotes"], 1))
    return {
        "test_prospects": Table(
            {f"given_{number}": "text" for number in range(len(columns))},
            [
                tuple(cell((row | {"contract_id": n}).get(name)) for name in columns)
                for n, test in tests
                for row in test["rows"]
            ],
        ),
        "test_prices": Table(
            {"test_quote": "text", "coverage": "text", "is_refused": "bigint"} | dict.fromkeys(layout.TESTED, "double"),
            [
                (cell(number), MARK + price["coverage"], int("refused" in test), *map(price.get, layout.TESTED))
                for number, test in tests
                for price in test.get("prices") or [{"coverage": test["rows"][0]["coverage"]}]
            ],
        ),
    }
