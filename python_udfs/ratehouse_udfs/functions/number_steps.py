"""Numbers cut into steps. A group is a factor: its distinct numbers, each with its exposure and its text."""

from collections.abc import Iterator

import numpy as np

from ratehouse_udfs.arrays import Floats, Texts, sum_by
from ratehouse_udfs.functions.table_function import Block, Rows, table_function
from ratehouse_udfs.options import Options
from ratehouse_udfs.smooth import steps


@table_function(string="coverage level", double="lower_bound upper_bound")
def coverage_steps(values: Rows, named: Rows, options: Options) -> Iterator[Block]:
    """Each coverage's own cuts, so that no coverage moves another's price. Rows without a coverage have all the cuts.

    `named` has the levels that assumptions name. If those are steps of the whole book's exposure, such steps stay.
    """
    values = values.sorted_by("number", "coverage")
    numbers, first, number = np.unique(values["number"], return_index=True, return_inverse=True)
    texts, (coverages, coverage) = values["value"][first], values.coded("coverage")
    own = [
        steps.cuts(*(values[name][coverage == each] for name in ("number", "exposure"))) for each in np.unique(coverage)
    ]
    # Of cuts with no number between them, one is enough.
    every = np.unique(np.concatenate(own))
    gaps, kept = np.unique(np.searchsorted(numbers, every), return_index=True)
    shared = step_rows(numbers, texts, every[kept])

    if len(named) and (lacking := set(named["level"]) - set(shared["level"])):
        pooled = step_rows(numbers, texts, steps.cuts(numbers, np.round(sum_by(number, values["exposure"]), 6)))
        if lacking & set(pooled["level"]):
            yield pooled
            return
    yield shared
    for name, cuts in zip(coverages, own, strict=True):
        bounds = every[kept][np.searchsorted(gaps, np.searchsorted(numbers, cuts))]
        yield {"coverage": name, "lower_bound": np.append(np.nan, bounds)}


def step_rows(numbers: Floats, texts: Texts, cuts: Floats) -> Block:
    lower, upper = np.append(np.nan, cuts), np.append(cuts, np.nan)
    names = texts if len(lower) == len(numbers) else steps.step_names(lower, upper, not (numbers % 1).any())
    return {"level": names, "lower_bound": lower, "upper_bound": upper}
