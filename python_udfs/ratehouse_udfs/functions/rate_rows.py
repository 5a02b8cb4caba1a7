"""The chosen model as the rows of its rate tables, and the smooth model's terms with their gains."""

from collections.abc import Iterable, Iterator

import numpy as np

from ratehouse_udfs.arrays import NORMAL_975, Floats, sum_by
from ratehouse_udfs.functions import model_rows
from ratehouse_udfs.functions.coded_cells import CodedCells
from ratehouse_udfs.functions.smooth_models import CONTROL, SmoothModel
from ratehouse_udfs.functions.table_function import Block, Result, typed
from ratehouse_udfs.functions.table_rows import side_columns
from ratehouse_udfs.notes import joined, noted
from ratehouse_udfs.regression.fit import Predictor
from ratehouse_udfs.smooth.terms import Term
from ratehouse_udfs.smooth.validation import gain_error
from ratehouse_udfs.tables import changes_in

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
            rows = _pair_rows(model.book, term, table)
            spread = np.exp(NORMAL_975 * result.errors[term]).reshape(term.shape)
            ends = {"relativity_lower": rows["relativity"] / spread, "relativity_upper": rows["relativity"] * spread}
            yield "pairs", rows | ends


def with_rate_levels(results: Iterable[Result], book: CodedCells) -> Iterator[Result]:
    """Neighbouring steps with the same relativity are one row of the rate tables."""
    for table, block in results:
        is_rated = table == "levels" and not block["is_control"]
        if is_rated and (axis := book.axis(block["factor"])).ordered > 2 and not axis.keeps_steps:
            values = np.broadcast_arrays(block["relativity"], block.get("excess_relativity", 1.0), axis.levels)[:2]
            groups = book.side(axis.name).groups(changes_in(*values))
            block = block | {"rate_level": book.grouped_side(axis.name, groups).names[groups]}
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
    return "pairs", _pair_rows(book, Term((first, second), tuple(map(np.arange, table.shape))), table.ravel())


def _level_rows(coefficients: Block) -> Block:
    relativity = np.exp(coefficients["coefficient"])
    kept = {key: coefficients[key] for key in ("factor", "level", "lower_bound", "upper_bound", "note")}
    return kept | {"relativity": relativity, "fitted_relativity": relativity}


def _pair_rows(book: CodedCells, term: Term, table: Floats) -> Block:
    exposure = sum_by(term.entries(np.arange(len(book))), book.exposure, term.size)
    sides = list(map(book.grouped_side, term.names, term.groups))
    return side_columns(sides) | {
        "relativity": np.exp(table).reshape(term.shape),
        "exposure": exposure.reshape(term.shape),
    }
