"""Controls that belong to the rows and not to the cells, such as the calendar year."""

from dataclasses import replace

import numpy as np

from ratehouse_udfs.arrays import Array, Floats, Integers, distinct_rows, divide, sum_by
from ratehouse_udfs.smooth.observations import Observations
from ratehouse_udfs.smooth.tariff import Plan, Tariff
from ratehouse_udfs.smooth.terms import Axis

# A level with less of the volume than this is too thin to say how a model should be chosen.
LEAST_SHARE = 0.01


def control(name: str, values: Array) -> Axis:
    levels, codes = np.unique(values, return_inverse=True)
    return Axis(name, levels.astype(str), codes, is_control=True, is_unshrunk=True)


def with_controls(plan: Plan, cell: Integers, by_row: dict[str, Array]) -> tuple[Plan, Integers]:
    """Each combination of a cell and the controls that has rows becomes one more cell, after the book's own."""
    if not by_row:
        return plan, cell
    (first, row), size = distinct_rows(cell, *by_row.values()), len(plan.exposure)
    own = np.concatenate([np.arange(size), cell[first]])
    controls = [control(name, values[first]) for name, values in by_row.items()]
    axes = [replace(axis, codes=axis.codes[own]) for axis in plan.axes]
    axes += [replace(axis, codes=np.pad(axis.codes, (size, 0))) for axis in controls]
    return replace(plan, axes=axes, exposure=np.pad(plan.exposure, (0, len(first)))), size + row


def confounding(tariff: Tariff, data: Observations) -> float:
    """The most that a level's relativity would be off, as a share, in a model without these controls."""
    effect: Floats = np.ones(len(data.cell))
    for term, table in tariff.tables.items():
        if term.axes[0].is_unshrunk:
            effect = effect * np.exp(term.at(table, data.cell))
    worst, mean = 0.0, np.average(effect, weights=data.volume)
    for axis in (each.axis for each in tariff.levels.values() if not each.axis.is_control):
        volume, weighted = (sum_by(axis.codes[data.cell], data.volume * each) for each in (1, effect))
        off = np.abs(divide(weighted, volume * mean, 1) - 1)
        worst = max(worst, float(off[volume >= LEAST_SHARE * volume.sum()].max(initial=0)))
    return worst
