"""An outcome as the page draws it."""

from itertools import pairwise
from math import isfinite
from typing import Any

import numpy as np

from ratehouse.warehouse import Row
from ratehouse.web.editor.preview import Edited, Outcome, Preview
from ratehouse_udfs.arrays import Array, Floats, divide, sum_by
from ratehouse_udfs.notes import noted
from ratehouse_udfs.selection.edits import EXPERIENCE
from ratehouse_udfs.selection.terms import SelectedTerm
from ratehouse_udfs.tables import Side

# Where each bar of the changes ends, and each band of the experience coefficient.
CHANGES, COEFFICIENTS = np.array([-0.2, -0.1, -0.05, -1e-9, 0, 0.05, 0.1, 0.2]), np.array([0.7, 0.9, 1.1, 1.5, 2, 3, 5])


def plain(value: Any) -> Any:
    """As JSON has it, with None for NaN."""
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, dict):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return list(map(plain, value))
    return None if isinstance(value, float) and not isfinite(value) else value


def impact(outcome: Outcome, preview: Preview) -> Row:
    """Bills are set against today's, or against the technical price if those are not known."""
    renewals, premiums = outcome.renewals, outcome.premiums
    technical = sum_by(preview.price, np.concatenate([each.prices["technical_premium"] for each in outcome.edited]))
    has_premiums = bool(renewals.current.any())
    before = renewals.current if has_premiums else technical
    old, new = (sum_by(renewals.contract, each) for each in (before, premiums))
    old, new = old[old > 0], new[old > 0]
    changes = np.where(np.abs(new - old) <= 0.005, 0, np.round(new / old - 1, 8))

    def by_coverage(amounts: Floats) -> Floats:
        new, old = (sum_by(renewals.coverage, each * (before > 0), len(outcome.edited)) for each in (amounts, before))
        return divide(new, old) - 1

    columns = zip(
        outcome.edited, outcome.targets, *map(by_coverage, (technical, outcome.commercial, premiums)), strict=True
    )
    return {
        "has_premiums": has_premiums,
        "bills": len(changes),
        "losers": (changes > 0).sum(),
        "winners": (changes < 0).sum(),
        "change": divide(new.sum(), old.sum()) - 1,
        "bars": np.bincount(np.searchsorted(CHANGES, changes), minlength=len(CHANGES) + 1),
        "coverages": [
            target
            | {
                "name": each.coverage.name,
                "indicated": each.coverage.indicated,
                "technical": at_technical,
                "selected": None if np.isnan(each.prices["term_rate_level"]) else selected,
                "renewal": renewal,
                "subsidy": each.subsidies.clip(0).sum(),
                "accuracy_lost": each.accuracy_lost,
            }
            for each, target, at_technical, selected, renewal in columns
        ],
        "warnings": [
            noted("undone_bound", coverage=each.coverage.name, pair=":".join(pair), relativity=reached, **vars(edit))
            for each in outcome.edited
            for edit, pair, reached in each.selection.undone_bounds()
        ],
    }


def terms_of(edited: Edited) -> dict[str, SelectedTerm | None]:
    """By name, those that move the price most first. Experience has no table."""
    found = [
        each for names, each in edited.selection.terms.items() if each.changes or edited.coverage.technical.of(names)
    ]

    def spread(term: SelectedTerm) -> float:
        logs, weights = np.log(term.technical), term.exposure + 1e-9
        return float(np.average((logs - np.average(logs, weights=weights)) ** 2, weights=weights))

    terms: dict[str, SelectedTerm | None] = {
        ":".join(term.factors): term for term in sorted(found, key=lambda term: (len(term.sides), -spread(term)))
    }
    is_rated = edited.coverage.terms["credibility_method"] != "none"
    return terms | ({EXPERIENCE[EXPERIENCE[0] in terms]: None} if is_rated else {})


def chart(edited: Edited, term: SelectedTerm | None) -> Row:
    if term is None:
        return _experience(edited)
    entries, size = edited.entries(term), term.technical.size
    subsidy, pure = (sum_by(entries, each, size) for each in (edited.subsidies, edited.prices["pure_premium"]))
    view = {
        "kind": "heat",
        "sides": [_side(edited, side) for side in term.sides],
        "exposure": term.exposure.ravel(),
        "technical": term.technical.ravel(),
        "selected": term.relativities.ravel(),
        "in_force": term.in_force.ravel() if edited.selection.in_force else None,
        "subsidy": divide(subsidy, pure),
    }
    if term.sides[1:]:
        return view | {"observed": term.technical.ravel() * _cost_ratios(edited, term)}
    (side,), book_side = term.sides, edited.coverage.scales[term.factors[0]].side
    levels = [edited.coverage.levels[side.factor].get(name, {}) for name in book_side.names[book_side.rows_of(side)]]
    facts: dict[str, Array] = {
        name: np.array([level.get(name) for level in levels], dtype=float)
        for name in ("cost_ratio", "spread", "latitude", "longitude")
    }
    return view | {
        "kind": "map" if np.isfinite(facts["latitude"]).any() else "curve",
        "observed": term.technical * facts["cost_ratio"],
        "lower": term.technical * np.exp(-facts["spread"]),
        "upper": term.technical * np.exp(facts["spread"]),
        "latitude": facts["latitude"],
        "longitude": facts["longitude"],
        "base": term.base_row,
    }


def _cost_ratios(edited: Edited, term: SelectedTerm) -> Floats:
    """By entry, the book's cost over what the technical tariff expects. A level that is split counts at its middle."""
    cells, scales = edited.coverage.cells, edited.coverage.scales
    entries = np.zeros(len(cells), dtype=np.int64)
    for side in term.sides:
        (names, codes), own = cells.coded(f"level_{list(scales).index(side.factor) + 1}"), scales[side.factor].side
        entries = entries * len(side) + side.rows_of(own)[own.named(names)][codes]
    actual, expected = (sum_by(entries, cells[name], term.technical.size) for name in ("actual", "expected"))
    return divide(actual, expected)


def _side(edited: Edited, side: Side) -> Row:
    """`first` and `last` are what an edit that starts or ends at each row has as its level."""
    scale = edited.selection.scales[side.factor]
    ends = np.full(len(side), np.nan)
    np.fmax.at(ends, side.rows_of(scale.side), np.nan_to_num(scale.last_numbers, nan=np.inf))
    first, last = (
        [np.format_float_positional(each, trim="-") if isfinite(each) else "" for each in numbers[: side.steps]]
        + side.names[side.steps :].tolist()
        for numbers in (side.lower, ends)
    )
    return {"factor": side.factor, "names": side.names, "steps": side.steps, "first": first, "last": last}


def _experience(edited: Edited) -> Row:
    prices = edited.prices
    band = np.searchsorted(COEFFICIENTS, prices["coefficient"], side="right")
    vehicles, technical, selected, subsidy, pure = (
        sum_by(band, each, len(COEFFICIENTS) + 1)
        for each in (
            prices["vehicles"],
            prices["vehicles"] * prices["coefficient"],
            prices["vehicles"] * prices["selected_coefficient"],
            edited.subsidies,
            prices["pure_premium"],
        )
    )
    bounds = [f"{each:g}" for each in COEFFICIENTS]
    names = np.array([f"under {bounds[0]}", *map(" to ".join, pairwise(bounds)), f"{bounds[-1]} or more"])
    has = vehicles > 0
    side = {"factor": "experience coefficient", "names": names[has], "steps": 0, "first": [], "last": []}
    figures = {"technical": divide(technical, vehicles), "selected": divide(selected, vehicles)}
    figures |= {"exposure": vehicles, "subsidy": divide(subsidy, pure)}
    return {"kind": "experience", "sides": [side]} | {name: each[has] for name, each in figures.items()}
