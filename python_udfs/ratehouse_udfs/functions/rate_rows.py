"""The chosen model as the rows of its rate tables, and the smooth model's terms with their gains."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ratehouse_udfs.arrays import NORMAL_975, Floats, Integers, sum_by
from ratehouse_udfs.functions import model_rows
from ratehouse_udfs.functions.coded_cells import CodedCells
from ratehouse_udfs.functions.smooth_models import CONTROL, SmoothModel
from ratehouse_udfs.functions.table_function import Block, Result, typed
from ratehouse_udfs.notes import joined, noted
from ratehouse_udfs.regression.fit import Predictor
from ratehouse_udfs.smooth.steps import step_names
from ratehouse_udfs.smooth.terms import Axis
from ratehouse_udfs.smooth.validation import gain_error

RATE_TABLES = {
    "levels": typed(
        string="factor level note", double="relativity fitted_relativity lower_bound upper_bound", boolean="is_control"
    )
    | typed(double="excess_relativity", string="rate_level"),
    "pairs": typed(
        string="factor level second_factor second_level",
        bigint="position second_position",
        double=(
            "lower_bound upper_bound second_lower_bound second_upper_bound exposure "
            "relativity relativity_lower relativity_upper"
        ),
    )
    | typed(string="third_factor third_level", bigint="third_position", double="third_lower_bound third_upper_bound"),
    "terms": typed(
        string="factor second_factor kind note",
        double="degrees_of_freedom spread gain gain_error",
        boolean="is_control",
    )
    | typed(string="third_factor"),
    "details": typed(bigint="detail rate_rows terms", double="deviance deviance_gap gap_error", boolean="selected"),
    "problems": typed(string="problem"),
}
Side = tuple[Axis, Integers]
"""An axis, and the group of each of its levels."""


def smooth_rate_rows(model: SmoothModel) -> Iterator[Result]:
    result, tariff = model.result, model.result.tariff
    for block in list(model_rows.coefficient_rows(model.fit.parts["mean"]))[1:]:
        levels = tariff.levels[str(block["factor"])]
        rows = _level_rows(block) | {"is_control": levels.axis.is_control}
        if levels.axis.is_control:
            rows |= {"relativity": 1.0, "lower_bound": None, "upper_bound": None}
        if str(block["factor"]) in tariff.free_tables:
            rows["fitted_relativity"] = np.exp(tariff.free_tables[str(block["factor"])])
        yield "levels", rows
        if not levels.follow_direction:
            anchor = {"relativity": np.exp(levels.at_anchor), "level": levels.axis.levels[levels.anchor]}
            problem = noted("against_direction", factor=levels.axis.name, **anchor)
            yield "problems", {"problem": problem}
    for term, table in tariff.tables.items():
        if len(term.axes) > 1:
            spread = NORMAL_975 * result.errors[term]
            rows = _pair_rows(model.book, list(zip(term.axes, term.groups, strict=True)), table)
            yield (
                "pairs",
                rows | {"relativity_lower": np.exp(table - spread), "relativity_upper": np.exp(table + spread)},
            )


def with_rate_levels(results: Iterable[Result], book: CodedCells) -> Iterator[Result]:
    """Neighbouring steps with the same relativity are one row of the rate tables."""
    for table, block in results:
        is_rated = table == "levels" and not block["is_control"]
        if is_rated and (axis := book.axis(block["factor"])).ordered > 2 and not axis.keeps_steps:
            values = np.broadcast_arrays(block["relativity"], block.get("excess_relativity", 1.0), axis.levels)[:2]
            starts = np.append(True, (np.abs(np.diff(np.log(values))) > 1e-10).any(axis=0))
            starts[axis.ordered :] = True
            # One row for all numbers would have no bound, and so would match a name.
            starts[axis.ordered // 2] |= not starts[1 : axis.ordered].any()
            groups = np.cumsum(starts) - 1
            block = block | {"rate_level": _groups(book, axis, groups)["level"][groups]}
        yield table, block


def detail_rows(model: SmoothModel, is_chosen: bool) -> Iterator[Result]:
    chosen = model.result.plan.detail
    ours = model.held_forecast(chosen)
    for detail, each in model.result.details.items():
        row = {
            "detail": detail,
            "rate_rows": each.rows,
            "terms": each.terms,
            "selected": is_chosen and detail == chosen,
        }
        if ours and (own := model.held_forecast(detail)):
            gap, count = own.deviance - ours.deviance, own.observations.sum()
            row |= {"deviance": own.deviance.sum() / count, "deviance_gap": gap.sum() / count}
            row |= {"gap_error": own.error_of_total(gap) / count}
        yield "details", row


def term_rows(model: SmoothModel, mixed: dict[str, Floats] | None = None) -> Iterator[Result]:
    """`mixed` has what the mix of claims adds to a factor's table."""
    result, cells = model.result, np.arange(len(model.book))
    has_folds = not np.isnan(result.held_log_rates).all()
    for term, table in model.tables.items():
        added = (mixed or {}).get(term.names[0]) if len(term.axes) == 1 else None
        table = table if added is None else table + added
        gains = result.gains.get(term.names, np.zeros(2))
        values, weights = term.at(table, cells), model.book.exposure + 1e-12
        spread = np.sqrt(np.average((values - np.average(values, weights=weights)) ** 2, weights=weights))
        notes = [
            CONTROL if term.axes[0].is_control else None,
            None if added is None else noted("carries_mix"),
            noted("flat_term") if np.ptp(table) < 1e-9 else None,
            noted("gain_before_overrides") if len(term.axes) == 1 and term.names[0] in result.plan.fixed else None,
            None if has_folds else noted("unvalidated_term"),
        ]
        yield (
            "terms",
            {
                **dict(zip(("factor", "second_factor", "third_factor"), term.names, strict=False)),
                "kind": (term.axes[0].kind, "pair", "triple")[len(term.axes) - 1],
                "degrees_of_freedom": result.freedom[term],
                "spread": round(spread, 12),
                "gain": gains.sum() if has_folds else None,
                "gain_error": gain_error(gains) if has_folds else None,
                "note": joined(*notes),
                "is_control": term.axes[0].is_control,
            },
        )


def plain_level_rows(book: CodedCells, table: Predictor, inflation: float) -> Iterator[Result]:
    """A level takes the relativity of its main band."""
    for block in list(model_rows.coefficient_rows(table, inflation))[1:]:
        levels, bands = book.main_bands(str(block["factor"]))
        rows = {key: np.asarray(each)[bands] if np.ndim(each) else each for key, each in _level_rows(block).items()}
        yield "levels", rows | {"level": levels, "is_control": False}


def plain_pair_rows(book: CodedCells, names: list[str], by_cell: Floats) -> Result:
    """Of two factors whose levels are their bands. A pair of levels that no cell has gets 1."""
    first, second = map(book.axis, names)
    table = np.zeros((len(first.levels), len(second.levels)))
    table[first.codes, second.codes] = by_cell
    return "pairs", _pair_rows(book, [(axis, np.arange(len(axis.levels))) for axis in (first, second)], table.ravel())


def _level_rows(coefficients: Block) -> Block:
    relativity = np.exp(coefficients["coefficient"])
    kept = {key: coefficients[key] for key in ("factor", "level", "lower_bound", "upper_bound", "note")}
    return kept | {"relativity": relativity, "fitted_relativity": relativity}


def _pair_rows(book: CodedCells, sides: list[Side], table: Floats) -> Block:
    sizes = [int(groups.max()) + 1 for _, groups in sides]
    sides = [(replace(axis, codes=axis.codes[: len(book)]), groups) for axis, groups in sides]
    entry = np.ravel_multi_index([groups[axis.codes] for axis, groups in sides], sizes)
    rows: Block = {"relativity": np.exp(table), "exposure": sum_by(entry, book.exposure, len(table))}
    positions = np.unravel_index(np.arange(len(table)), sizes)
    for prefix, (axis, groups), group in zip(("", "second_", "third_"), sides, positions, strict=False):
        by_group = _groups(book, axis, groups)
        rows |= {f"{prefix}factor": axis.name} | {prefix + key: each[group] for key, each in by_group.items()}
    return rows


def _groups(book: CodedCells, axis: Axis, groups: Integers) -> Block:
    bounds, (_, first, count) = book.bounds(axis.name), np.unique(groups, return_index=True, return_counts=True)
    lower, upper, names = bounds.lower[first], bounds.upper[first + count - 1], axis.levels[first]
    names[count > 1] = step_names(lower[count > 1], upper[count > 1], bounds.is_whole)
    return {"level": names, "lower_bound": lower, "upper_bound": upper, "position": np.arange(len(names)) + 1}
