"""What a build would make of some decisions. It uses the build's own checks, kernels and formulas."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ratehouse.books.macros import macro
from ratehouse.warehouse import Row
from ratehouse.warehouse.formulas import Worked
from ratehouse.web.editor.checks import Checks
from ratehouse.web.editor.stored_book import Coverage, StoredBook
from ratehouse_udfs.arrays import Floats, Integers, distinct_rows, divide, sum_by
from ratehouse_udfs.functions.selection import reversals
from ratehouse_udfs.notes import noted
from ratehouse_udfs.selection.edits import Edit, Selection
from ratehouse_udfs.selection.levels import Aim, Renewals, aimed
from ratehouse_udfs.selection.terms import SelectedTerm

FORMULAS = macro("coefficient_formulas")() | macro("vehicle_formulas")()
LINES = ("slope", "fixed", "minimum")
Decisions = Mapping[str, Any]
"""`tariff_edits` and `rate_targets` as lists of rows, and the `limits` by name."""


class Edited:
    """One coverage after its edits, at the technical total or at the level of the tariff in force."""

    def __init__(self, coverage: Coverage, edits: Sequence[Edit], is_held: bool) -> None:
        self.coverage, self.edits, self.is_held = coverage, edits, is_held
        is_sold = coverage.in_force_target in ("selected", "premium") and not coverage.has_cells
        in_force = coverage.in_force if is_sold or not is_held else None
        self.selection = Selection(coverage.technical, coverage.scales, edits, in_force, coverage.directions, is_held)
        relativity = np.ones(len(coverage.risks["vehicles"]))
        for term in (each for each in self.selection.terms.values() if each.changes):
            relativity *= (term.relativities / term.technical).ravel()[self.entries(term)]
        self.prices = Worked(FORMULAS, self._terms(), edit_relativity=relativity, **coverage.risks)
        pure, selected = self.prices["pure_premium"].sum(), self.prices["selected_premium"].sum()
        self.to_technical = float(divide(pure, selected, 1))
        self.balance = 1.0 if is_held else self.to_technical

    def entries(self, term: SelectedTerm) -> Integers:
        """The entry of the term that holds each risk."""
        entries = np.zeros(len(self.coverage.risks["vehicles"]), dtype=np.int64)
        for side in term.sides:
            scale, values = self.selection.scales[side.factor], self.coverage.values[side.factor]
            rows = side.rows_of(scale.side)[scale.rows_of(values.levels, values.numbers)]
            entries = entries * len(side) + rows[values.codes]
        return entries

    @cached_property
    def subsidies(self) -> Floats:
        """By risk, as in `edit_subsidies`."""
        return self.prices["pure_premium"] - self.prices["selected_premium"] * self.to_technical

    @cached_property
    def accuracy_lost(self) -> float:
        pure, vehicles = self.prices["pure_premium"], self.prices["vehicles"]
        others = (pure - self.subsidies, vehicles * divide(pure.sum(), vehicles.sum()))
        # At equal totals, this is all that is left of the deviance.
        edited, flat = (pure @ np.log(divide(pure, each, 1)) for each in others)
        return float(divide(max(edited, 0), round(flat, 6)))

    @cached_property
    def lines(self) -> dict[str, Floats]:
        """As the model `renewal_level` gives them to its kernel."""
        share = divide(self.prices["surcharged_premium"], self.prices["costed_premium"])
        slope, fixed = share * self.prices["safe_premium"] * self.balance, share * self.prices["fixed_costs"]
        return {"slope": slope, "fixed": fixed, "minimum": self.prices["minimum"]}

    def _terms(self) -> Row:
        """As the model `technical_terms`."""
        terms, selection, level = self.coverage.terms, self.selection, 1.0
        is_whole = self.is_held and self.coverage.in_force_target == "premium"
        if self.is_held:
            base = terms["base_premium"] * terms["excess_load"] * terms["trend"] * selection.technical_level
            retained = (1 - terms["variable_cost"] - terms["commission"] - terms["profit"]) / (1 + terms["safety"])
            level = selection.in_force_base / base * (retained if is_whole else 1)
        floor, cap = (1, 1) if is_whole else (selection.floor, selection.cap)
        own = {"selected_floor": floor, "selected_cap": cap, "adds_loadings": int(not is_whole)}
        return terms | own | {"edit_balance": 1, "rate_level": level}


@dataclass(frozen=True)
class Outcome:
    edited: list[Edited]
    targets: list[Row]
    """By coverage, its `basis` and the `change` that this asks for."""
    renewals: Renewals
    aim: Aim
    edit_problems: dict[int, str]
    """By the row of the edit."""
    target_problems: list[str]

    @property
    def problems(self) -> list[str]:
        """What would stop the build."""
        return [*self.edit_problems.values(), *self.target_problems]

    @cached_property
    def commercial(self) -> Floats:
        return self.renewals.commercial(self.aim.levels)

    @cached_property
    def premiums(self) -> Floats:
        """At renewal, by contract and coverage."""
        return self.renewals.premiums(self.aim.levels, self.aim.factors)


class Refused(Exception):
    """Decisions that cannot even be tried, with the reasons."""


class Preview:
    def __init__(self, book: StoredBook) -> None:
        self.book, self._checks = book, Checks(book.factors)
        self._edited: dict[str, Edited] = {}
        contracts = [each.risks["contract"] for each in book.coverages]
        contract, coverage = np.concatenate(contracts), np.repeat(np.arange(len(contracts)), list(map(len, contracts)))
        first, self.price = distinct_rows(contract, coverage)
        current = np.nan_to_num(np.concatenate([each.risks["current_premium"] for each in book.coverages]))
        self._coverage, self._contract = coverage[first], contract[first]
        self._current = sum_by(self.price, current).clip(0)

    def of(self, decisions: Decisions) -> Outcome:
        if problems := self._checks.problems(decisions):
            raise Refused(*problems)
        targets = [self._target(each, decisions["rate_targets"]) for each in self.book.coverages]
        is_held = np.array([each["basis"] == "hold" for each in targets])
        edits = [(row.get("coverage"), _edit(number, row)) for number, row in enumerate(decisions["tariff_edits"], 1)]
        for coverage, held in zip(self.book.coverages, is_held, strict=True):
            own, last = [edit for name, edit in edits if name in (None, coverage.name)], self._edited.get(coverage.name)
            if not (last and (last.edits, last.is_held) == (own, held)):
                self._edited[coverage.name] = Edited(coverage, own, bool(held))
        edited, limits = list(self._edited.values()), decisions["limits"]
        slope, fixed, minimum = (np.nan_to_num(np.concatenate([each.lines[name] for each in edited])) for name in LINES)
        renewals = Renewals(
            self.price,
            slope,
            fixed,
            minimum,
            self._coverage,
            self._contract,
            self._current,
            is_held[self._coverage],
            np.inf if limits["max_increase"] is None else limits["max_increase"],
            1 if limits["max_decrease"] is None else limits["max_decrease"],
            limits["limits_apply_to"] == "contract",
        )
        aim = aimed(
            renewals,
            np.array([each["change"] for each in targets], dtype=float),
            np.nan if self.book.target_change is None else self.book.target_change,
            np.array([each["basis"] is None for each in targets]),
        )
        missed = list(self._target_problems(targets, edited, aim))
        return Outcome(edited, targets, renewals, aim, dict(_edit_problems(edits, edited)), missed)

    @staticmethod
    def _target(coverage: Coverage, rows: Sequence[Row]) -> Row:
        given = {row.get("coverage"): row for row in rows}
        row = given.get(coverage.name) or given.get(None) or {}
        change = coverage.indicated if row.get("basis") == "indicated" else row.get("change")
        return {"basis": row.get("basis"), "change": None if change is None else float(change)}

    def _target_problems(self, targets: list[Row], edited: list[Edited], aim: Aim) -> Iterator[str]:
        for target, own, reached, is_missed in zip(targets, edited, aim.reached, aim.is_missed, strict=False):
            figures = {"coverage": own.coverage.name, "target": target["change"], "change": reached}
            if target["basis"] == "indicated" and target["change"] is None:
                yield noted("target_without_indication", **figures)
            elif own.is_held and np.isnan(reached) and np.isnan(own.selection.in_force_base):
                yield noted("nothing_to_hold", **figures)
            elif is_missed:
                yield noted("level_without_premiums" if np.isnan(reached) else "level_out_of_reach", **figures)
        if aim.is_missed[-1] and self.book.target_change is not None:
            code = "target_too_high" if aim.reached[-1] < self.book.target_change else "target_too_low"
            code = "no_free_coverage" if all(each["basis"] for each in targets) else code
            yield noted(code, target=self.book.target_change, change=aim.reached[-1])


def _edit(number: int, row: Row) -> Edit:
    given = {name: row.get(name) for name in ("term", "from_level", "to_level")}
    value = np.nan if row.get("value") is None else float(row["value"])
    return Edit(number, row["action"], row["reason"], **given, value=value)


def _edit_problems(edits: list[tuple[str | None, Edit]], edited: list[Edited]) -> Iterator[tuple[int, str]]:
    for name, edit in edits:
        own = [each for each in edited if name in (None, each.coverage.name)]
        if not any(edit.row in each.selection.matched for each in own):
            if name and own and own[0].is_held:
                yield edit.row, noted("edit_of_held", row=edit.row, coverage=name)
            elif edit.action == "limit_change" and not any(each.coverage.in_force for each in own):
                yield edit.row, noted("limit_without_tariff", row=edit.row)
            else:
                yield edit.row, noted("edit_of_nothing", row=edit.row, action=edit.action)
    for found in (found for each in edited for found in reversals(each.selection)):
        pairs = json.dumps({"code": "with_pairs", "pairs": found["pairs"]}) if found["pairs"] else ""
        yield found["edit"], noted("edit_against_direction", **found | {"row": found["edit"], "pairs": pairs})
