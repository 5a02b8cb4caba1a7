"""A tariff's tables, laid out for looking up. A slot is a set of a factor's values that every table treats alike."""

import math
import re
from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal
from itertools import product

from ratehouse.warehouse import PREFIXES, Row
from ratehouse.warehouse.tariff_files import Document

NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
PARTS = ("frequency", "severity", "capped", "edit")
Relativities = tuple[float, float, float, float]
"""One for each of the parts. `capped` is the severity's without the excess load."""
ONES: Relativities = (1.0, 1.0, 1.0, 1.0)
Side = tuple[str | None, float | None, float | None]
"""A level, or else two bounds."""


def as_number(text: str | None) -> float | None:
    number = float(text) if text and NUMBER.fullmatch(text) else math.inf
    return number if abs(number) < 1e15 else None


def code_of(text: str) -> str:
    return text.lower() if text.lower() in ("true", "false") else re.sub(r"\.0+$", "", text)


def threshold(bound: float) -> float:
    """The least number that reaches the bound once it is rounded, as the macro `without_noise` rounds."""
    if abs(bound) >= 1e11:
        return bound
    unit = Decimal(10) ** max(-12, Decimal(math.nextafter(bound, -math.inf)).adjusted() - 11)
    return float(Decimal(repr(bound)).quantize(unit, ROUND_CEILING) - unit / 2)


class Factor:
    def __init__(self, name: str, levels: list[Row], bounds: set[float]) -> None:
        ranges = [(row["level"], *_ends(row["lower_bound"], row["upper_bound"])) for row in levels if not row["name"]]
        self.name = name
        self.cuts = (
            sorted((bounds | {end for _, *ends in ranges for end in ends}) - {-math.inf, math.inf}) if ranges else []
        )
        self.thresholds = [threshold(float(cut)) for cut in self.cuts]
        # Each is a level, and the first of its numbers.
        self.slots: dict[tuple[str, float | None], int] = {}
        starts = [-math.inf, *self.cuts] if ranges else []
        self.by_range = [
            next((self._slot(level, start) for level, low, high in ranges if low <= start < high), None)
            for start in starts
        ]
        spans: dict[str, list[float]] = defaultdict(list)
        for level, *ends in ranges:
            spans[level] += ends
        self.by_name: dict[str, int] = {}
        coded: dict[str, dict[str, int]] = defaultdict(dict)
        for row in (each for each in levels if each["name"]):
            number, span = as_number(row["name"]), spans.get(row["level"])
            start = None if number is None or not span else starts[bisect_right(self.thresholds, number)]
            if span and (start is None or not min(span) <= start < max(span)):
                start = min(span)
            self.by_name[row["name"]] = coded[code_of(row["name"])][row["level"]] = self._slot(row["level"], start)
        self.by_code = {code: min(slots.values()) for code, slots in coded.items() if len(slots) == 1}

    def slot_of(self, text: str) -> int | None:
        slot = self.by_name.get(text)
        if slot is None and self.by_range and (number := as_number(text)) is not None:
            slot = self.by_range[bisect_right(self.thresholds, number)]
        return self.by_code.get(code_of(text)) if slot is None else slot

    def sides_of_slots(self, sides: set[Side], by_name: dict[str, Side]) -> list[Side | None]:
        """For each slot, the one of these that holds it."""
        ranged = [(side, *_ends(*side[1:])) for side in sides if side[0] is None]
        return [
            by_name.get(level) or next((side for side, low, high in ranged if low <= start < high), None)
            if start is not None
            else by_name.get(level)
            for level, start in self.slots
        ]

    def _slot(self, level: str, start: float | None) -> int:
        return self.slots.setdefault((level, start), len(self.slots))


@dataclass(frozen=True)
class Term:
    """All of a coverage's tables that have the same factors. The keys of a risk's slots add up to its entry."""

    factors: tuple[int, ...]
    keys: list[list[int]]
    entries: dict[int, Relativities]
    average: Relativities
    """For a level that is not known."""
    is_rated: bool
    """Whether it has technical relativities, and so needs a known level."""


class Slots:
    def __init__(self, document: Document) -> None:
        numbers = {row["factor"]: number for number, row in enumerate(document["factors"])}
        edits = [row | {"target": "edit"} for row in document["selected_rates"]]
        tables: dict[str, dict[tuple[int, ...], dict[str, list[Row]]]] = {
            row["coverage"]: defaultdict(lambda: defaultdict(list)) for row in document["coverages"]
        }
        bounds: dict[str, set[float]] = defaultdict(set)
        self.base_excess = dict.fromkeys(tables, 1.0)
        for row in document["rate_tables"] + edits:
            if row["factor"] is None and row["target"] == "severity":
                self.base_excess[row["coverage"]] = row["excess_relativity"] or 1.0
            prefixes = [prefix for prefix in PREFIXES if row[f"{prefix}factor"] is not None]
            if prefixes and row["coverage"] in tables and all(row[f"{each}factor"] in numbers for each in prefixes):
                sides = dict(sorted((numbers[row[f"{each}factor"]], _side(row, each)) for each in prefixes))
                tables[row["coverage"]][tuple(sides)][row["target"]].append(row | {"sides": tuple(sides.values())})
                for each in prefixes:
                    bounds[row[f"{each}factor"]].update(_ends(*_side(row, each)[1:]))
        levels = defaultdict(list)
        for row in document["levels"]:
            levels[row["factor"]].append(row)
        self.factors = [Factor(name, levels[name], bounds[name]) for name in numbers]
        self.terms = {
            coverage: [self._term(factors, targets) for factors, targets in sorted(own.items())]
            for coverage, own in tables.items()
        }

    def _term(self, factors: tuple[int, ...], targets: dict[str, list[Row]]) -> Term:
        keys, classes, stride = [], [], 1
        for place, factor in enumerate(factors):
            held = []
            for target, rows in targets.items():
                is_named = len(factors) == 1 and target != "edit"
                named = [(row["level"] if is_named else row["sides"][place][0], row["sides"][place]) for row in rows]
                held.append(self.factors[factor].sides_of_slots({side for _, side in named}, dict(named)))
            by_slot = list(zip(*held, strict=True))
            own = {sides: number * stride for number, sides in enumerate(dict.fromkeys(by_slot))}
            keys.append([own[sides] for sides in by_slot])
            classes.append(own.items())
            stride *= len(own)
        tables = [{row["sides"]: _relativities(row) for row in rows} for rows in targets.values()]
        entries = {
            sum(key for _, key in chosen): _product(
                [table.get(tuple(sides[number] for sides, _ in chosen), ONES) for number, table in enumerate(tables)]
            )
            for chosen in product(*classes)
        }
        average = _product([_average(rows) for rows in targets.values() if len(factors) == 1])
        return Term(factors, keys, entries, average, len(factors) == 1 and set(targets) != {"edit"})


def _ends(lower: float | None, upper: float | None) -> tuple[float, float]:
    return -math.inf if lower is None else lower, math.inf if upper is None else upper


def _side(row: Row, prefix: str) -> Side:
    lower, upper = row[f"{prefix}lower_bound"], row[f"{prefix}upper_bound"]
    return row[f"{prefix}level"] if lower is None and upper is None else None, lower, upper


def _relativities(row: Row) -> Relativities:
    if (relativity := row["relativity"]) is None:
        return ONES
    if row["target"] == "edit":
        return 1.0, 1.0, 1.0, relativity / row["technical_relativity"] if row["technical_relativity"] else 1.0
    if row["target"] == "frequency":
        return relativity, 1.0, 1.0, 1.0
    has_excess = row["target"] == "severity" and row["second_factor"] is None and row["excess_relativity"]
    return 1.0, relativity, relativity / (row["excess_relativity"] if has_excess else 1), 1.0


def _average(rows: list[Row]) -> Relativities:
    weights = [(row["exposure"] or 0) * (row.get("technical_relativity") or 1) for row in rows]
    if not (total := sum(weights)):
        return ONES
    frequency, severity, capped, edit = (
        math.fsum(weight * each for weight, each in zip(weights, part, strict=True)) / total
        for part in zip(*map(_relativities, rows), strict=True)
    )
    return frequency, severity, capped, edit


def _product(found: list[Relativities]) -> Relativities:
    frequency, severity, capped, edit = map(math.prod, zip(ONES, *found, strict=True))
    return frequency, severity, capped, edit
