"""The selected tariff: each coverage's edits, and then the level of every coverage's rates."""

from collections.abc import Iterator

import numpy as np

from ratehouse_udfs.arrays import Texts, distinct_rows, sum_by
from ratehouse_udfs.functions.table_function import (
    Block,
    Result,
    Rows,
    fit_function,
    only_where,
    table_function,
    typed,
)
from ratehouse_udfs.functions.table_rows import SIDE_COLUMNS, rates_of, side_columns, side_of
from ratehouse_udfs.notes import noted
from ratehouse_udfs.options import Options
from ratehouse_udfs.selection.edits import HELD, Edit, Selection
from ratehouse_udfs.selection.levels import Renewals, aimed
from ratehouse_udfs.selection.scales import Scale
from ratehouse_udfs.selection.terms import SelectedTerm

SELECTION_TABLES = {
    "rates": SIDE_COLUMNS | typed(double="exposure relativity technical_relativity", string="reason"),
    "changes": SIDE_COLUMNS | typed(bigint="edit", double="multiplier"),
    "rules": typed(double="technical_level in_force_base floor cap", boolean="is_edited"),
    "matches": typed(bigint="edit", string="term"),
    "reversals": typed(bigint="edit", string="factor direction pairs"),
    "undone": typed(bigint="edit", string="pair", double="relativity"),
}
IN_FORCE, NOT_IN_FORCE = noted("in_force"), noted("new_since_in_force")


@fit_function(SELECTION_TABLES)
def select_rates(
    rates: Rows, levels: Rows, values: Rows, edits: Rows, in_force: Rows, rules: Rows, options: Options
) -> Iterator[Result]:
    """A group is a coverage. `rules` has its factors' directions, and a row without a factor if it is held."""
    selection = selection_of(rates, scales_of(levels, values, options), edits_of(edits), in_force, rules)
    for term in selection.published():
        block = side_columns(term.sides)
        figures = {"exposure": term.exposure, "relativity": term.relativities, "technical_relativity": term.technical}
        yield "rates", block | figures | {"reason": _reasons(selection, term)}
        for row, multipliers in term.changes.items():
            yield "changes", only_where(multipliers != 1, block | {"edit": row, "multiplier": multipliers})
    bounds = {"floor": selection.floor, "cap": selection.cap, "is_edited": bool(selection.matched)}
    yield "rules", bounds | {"technical_level": selection.technical_level, "in_force_base": selection.in_force_base}
    for row, name in selection.matched.items():
        yield "matches", {"edit": row, "term": name}
    for reversal in reversals(selection):
        yield "reversals", reversal
    for edit, pair, relativity in selection.undone_bounds():
        yield "undone", {"edit": edit.row, "pair": ":".join(pair), "relativity": relativity}


def reversals(selection: Selection) -> Iterator[Block]:
    for factor, row in selection.broken.items():
        pairs = ", ".join(":".join(term.factors) for term, table, _ in selection.pairs_of(factor) if np.ptp(table))
        direction = "rising" if selection.directions[factor] > 0 else "falling"
        yield {"edit": row, "factor": factor, "direction": direction, "pairs": pairs or None}


def selection_of(rates: Rows, scales: dict[str, Scale], edits: list[Edit], in_force: Rows, rules: Rows) -> Selection:
    given = rules.members.to_pylist()
    directions = {rule["factor"]: 1 if rule["direction"] == "rising" else -1 for rule in given if rule["factor"]}
    is_held = any(rule["factor"] is None for rule in given)
    return Selection(rates_of(rates), scales, edits, rates_of(in_force) if len(in_force) else None, directions, is_held)


def scales_of(levels: Rows, values: Rows, options: Options) -> dict[str, Scale]:
    scales = {}
    for factor in options["tariff_factors"]:
        own, given = levels.where("factor", factor), values.where("factor", factor).sorted_by("level", "number")
        numbers, exposure = (given[name].astype(float) for name in ("number", "exposure"))
        scales[factor] = Scale(side_of(factor, own)[0], bool(own["is_whole"].all()), given["level"], numbers, exposure)
    return scales


def edits_of(rows: Rows) -> list[Edit]:
    return [
        Edit(each.pop("row_number"), **{name: given for name, given in each.items() if given is not None})
        for each in sorted(rows.members.to_pylist(), key=lambda each: each["row_number"])
    ]


def _reasons(selection: Selection, term: SelectedTerm) -> Texts:
    reasons = np.full(term.relativities.shape, "", dtype=object)
    for row, multipliers in term.changes.items():
        if row == HELD:
            return np.where(np.isnan(term.in_force), str(NOT_IN_FORCE), str(IN_FORCE)).astype(object)
        reasons[multipliers != 1] += np.where(reasons[multipliers != 1] == "", "", "; ").astype(object)
        reasons[multipliers != 1] += selection.edits[row].reason
    reasons[reasons == ""] = None
    return reasons


@table_function(string="coverage", double="rate_level base_rate_factor reached", boolean="is_missed")
def rate_levels(targets: Rows, groups: Rows, options: Options) -> Iterator[Block]:
    """The one group is the book, and `groups` are its groups of vehicles. The row without a coverage is the book's."""
    if not len(targets):
        return
    targets = targets.sorted_by("coverage")
    aim = aimed(
        renewals_of(groups, targets, options),
        targets["target_change"].astype(float),
        np.nan if options["target_change"] is None else options["target_change"],
        np.equal(targets["basis"], np.array(None)),
    )
    levels = {"rate_level": np.append(aim.levels, 1), "base_rate_factor": np.append(aim.factors, 1)}
    names = np.append(targets["coverage"], np.array(None))
    yield levels | {"coverage": names, "reached": aim.reached, "is_missed": aim.is_missed}


def renewals_of(groups: Rows, targets: Rows, options: Options) -> Renewals:
    """`targets` are in the order of their coverages."""
    groups = groups.sorted_by("contract_id", "coverage", "slope", "fixed")
    contract, (names, codes) = groups.coded("contract_id")[1], groups.coded("coverage")
    coverage = np.searchsorted(targets["coverage"], names)[codes]
    first, price = distinct_rows(contract, coverage)
    slope, fixed, minimum, current = (
        np.nan_to_num(groups[name].astype(float)) for name in ("slope", "fixed", "minimum", "current_premium")
    )
    most_rise, most_fall = options["max_increase"], options["max_decrease"]
    return Renewals(
        price,
        slope,
        fixed,
        minimum,
        coverage[first],
        contract[first],
        sum_by(price, current).clip(0),
        (targets["basis"] == "hold")[coverage[first]],
        np.inf if most_rise is None else most_rise,
        1 if most_fall is None else most_fall,
        options["limits_apply_to"] == "contract",
    )
