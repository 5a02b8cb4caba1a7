"""Numbers cut into steps. A group is a factor: its distinct numbers, each with its exposure and its text."""

from collections.abc import Iterator

import numpy as np

from ratehouse_udfs.arrays import Floats, Texts
from ratehouse_udfs.functions.table_function import Block, Rows, table_function
from ratehouse_udfs.options import Options
from ratehouse_udfs.smooth import steps


@table_function(string="coverage level", double="lower_bound upper_bound")
def coverage_steps(values: Rows, named: Rows, options: Options) -> Iterator[Block]:
    """Each coverage's own cuts, so that no coverage moves another's price. Rows without a coverage have all the cuts.

    `named` has the levels that assumptions name. One that names a range of numbers is a step of every coverage.
    A row that has a `cut` instead asks for a step to start there.
    """
    values = values.sorted_by("number", "coverage")
    numbers, first = np.unique(values["number"], return_index=True)
    texts, (coverages, coverage) = values["value"][first], values.coded("coverage")
    own = [
        steps.fine_cuts(*(values[name][coverage == each] for name in ("number", "exposure")))
        for each in np.unique(coverage)
    ]
    # Of cuts with no number between them, one is enough.
    asked = np.unique(named["cut"].astype(float)) if "cut" in named else np.empty(0)
    every = np.append(asked[(asked > numbers[0]) & (asked <= numbers[-1])], np.unique(np.concatenate(own)))
    gaps, kept = np.unique(np.searchsorted(numbers, every), return_index=True)
    shared = step_rows(numbers, texts, every[kept])

    lacking = sorted(set(named["level"]) - {None, *shared["level"]}) if len(named) else []
    if ranges := {name: ends for name in lacking if (ends := steps.named_bounds(name))}:
        yield _with_ranges(numbers, texts, every[kept], ranges)
        return
    yield shared
    for name, cuts in zip(coverages, own, strict=True):
        bounds = every[kept][np.searchsorted(gaps, np.searchsorted(numbers, cuts))]
        yield {"coverage": name, "lower_bound": np.append(np.nan, bounds)}


def _with_ranges(numbers: Floats, texts: Texts, cuts: Floats, ranges: dict[str, tuple[float, float]]) -> Block:
    """A range that holds no number, or that another one cuts, gets no step, and so is refused as an unknown level."""
    low, high = np.nan_to_num(list(ranges.values()), nan=np.inf).T
    low[np.isinf(low)] = -np.inf
    start, end, place = (np.searchsorted(numbers, each) for each in (low, high, cuts))
    is_covered = ((place[:, None] >= start) & (place[:, None] <= end) & (start < end)).any(axis=1)
    every = np.union1d(cuts[~is_covered], [low[start < end], high[start < end]])
    every = every[(every > numbers[0]) & (every <= numbers[-1])]
    starts, kept = np.unique(np.searchsorted(numbers, every), return_index=True)
    rows, starts, ends = step_rows(numbers, texts, every[kept]), np.append(0, starts), np.append(starts, len(numbers))
    # Where each number had a step under its own name, it keeps that name.
    names = np.where((len(cuts) == len(numbers) - 1) & (ends - starts == 1), texts[starts], rows["level"])
    for name, *own in zip(ranges, start, end, strict=True):
        names[(starts == own[0]) & (ends == own[1])] = name
    return rows | {"level": names}


def step_rows(numbers: Floats, texts: Texts, cuts: Floats) -> Block:
    lower, upper = np.append(np.nan, cuts), np.append(cuts, np.nan)
    names = texts if len(lower) == len(numbers) else steps.step_names(lower, upper, not (numbers % 1).any())
    return {"level": names, "lower_bound": lower, "upper_bound": upper}
