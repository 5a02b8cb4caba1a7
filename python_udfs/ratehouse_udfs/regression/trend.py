"""The calendar-year effect on frequency, net of changes in the mix of risks."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ratehouse_udfs.arrays import Floats, Integers, distinct_rows, sum_by
from ratehouse_udfs.regression.counts import Counts
from ratehouse_udfs.regression.design import Factor
from ratehouse_udfs.regression.poisson import poisson_on_cells


def year_effects(counts: Counts, factors: Sequence[Factor]) -> tuple[Integers, Floats, Floats, float, float]:
    """The years, their log relativities to the book's average and their errors, then the line's slope and level
    at year 0. All but the years are NaN if the fit does not converge.
    """
    first, row = distinct_rows(counts.cell, counts.year)
    exposure, claims = sum_by(row, counts.risks * counts.exposure), sum_by(row, counts.risks * counts.count)
    years, year = np.unique(counts.year[first], return_inverse=True)
    calendar = Factor("", years.astype(object), year, np.arange(len(years)))
    mean, _, solution = poisson_on_cells(
        [calendar, *(replace(each, codes=each.codes[counts.cell[first]]) for each in factors)], exposure, claims
    )
    if not solution.converged:
        return years, years * np.nan, years * np.nan, np.nan, np.nan
    effect = mean.effects[0].coefficients
    weights = sum_by(year, exposure * np.exp(mean.by_cell(len(first))))
    effect = effect - np.log(weights.sum() / (weights * np.exp(-effect)).sum())
    slope, level = np.polyfit(years - years[-1], effect, 1, w=np.sqrt(weights)) if len(years) > 1 else (0, effect[0])
    return years, effect, 1 / np.sqrt(weights), float(slope), float(level - slope * years[-1])
