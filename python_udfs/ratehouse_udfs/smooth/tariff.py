"""The whole fit: one-way terms, then pairs, then the relativities that are fixed by hand."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ratehouse_udfs.arrays import Floats, Integers, sum_by
from ratehouse_udfs.smooth import directions, inference, pairs
from ratehouse_udfs.smooth.levels import Levels
from ratehouse_udfs.smooth.observations import Observations
from ratehouse_udfs.smooth.solver import Solution, Start
from ratehouse_udfs.smooth.terms import Axis, Term, intercept, one_way


@dataclass(frozen=True)
class Plan:
    """All that the actuary chooses."""

    axes: Sequence[Axis]
    exposure: Floats
    """By cell. It decides the base levels, and weighs every average."""
    named_pairs: Sequence[tuple[str, str]] = ()
    most_pairs: int = 12
    fixed: dict[str, Floats] = field(default_factory=dict)
    """By factor: log relativities to its base level, NaN for the levels that are free."""
    first_strengths: dict[str, Floats] = field(default_factory=dict)
    """By factor. They spare a refit the search for the shape of a map."""
    findable_pairs: set[tuple[str, ...]] | None = None
    """If given, the search keeps no other."""


@dataclass(frozen=True)
class Tariff:
    log_base: float
    tables: dict[Term, Floats]
    """Log relativities, controls included. A one-way table is 0 at its base level."""
    levels: dict[str, Levels]
    free_tables: dict[str, Floats]
    """One-way tables as they were before any relativity was fixed."""
    converged: bool

    def log_rates(self, cells: Integers) -> Floats:
        """As priced, so without the controls."""
        total = np.full(len(cells), self.log_base)
        for term, table in self.tables.items():
            if not term.axes[0].is_control:
                total += table[term.entries(cells)]
        return total


def fit_tariff(plan: Plan, data: Observations) -> tuple[Tariff, Solution]:
    """The tariff, and the solution as it was before any relativity was fixed."""
    data = data.pooled()
    volumes = {axis.name: sum_by(axis.codes[data.cell], data.volume, len(axis.levels)) for axis in plan.axes}
    singles = {axis.name: one_way(axis, volumes[axis.name]) for axis in plan.axes}
    start = Start(strengths={singles[name]: each for name, each in plan.first_strengths.items()})
    solution = inference.without_idle_terms([intercept(), *singles.values()], data, start)

    grids = {name: pairs.Grid.of(term.axes[0], volumes[name], solution.table(term)) for name, term in singles.items()}
    if doubles := _pairs(plan, grids, solution):
        # A direction needs its own curve, to make up for what a pair takes away.
        needed = [singles[axis.name] for term in doubles for axis in term.axes if axis.direction]
        terms, start = [*dict.fromkeys(solution.terms + needed), *doubles], solution.as_start()
        del solution
        solution = inference.without_idle_terms(terms, data, start)

    levels = {name: Levels.of(term.axes[0], plan.exposure, data) for name, term in singles.items()}
    free = {name: levels[name].stated(solution.table(singles[name])) for name in plan.fixed}
    levels |= {name: levels[name].with_fixed(fixed, free[name]) for name, fixed in plan.fixed.items()}
    fixed_terms = {
        singles[name]: levels[name].fixed_term(singles[name], free[name])
        for name in free
        if levels[name].follow_direction
    }
    final = _around(fixed_terms, solution) if fixed_terms else solution

    tables = {term: final.table(fixed_terms.get(term, term)) for term in singles.values()}
    # A named pair stays in the tariff, though the data may leave it flat.
    tables |= {term: final.table(term) * (np.ptp(final.table(term)) > 1e-3) for term in doubles if term in final.spans}
    for name, term in singles.items():
        lacking = directions.shortfall(term.axes[0], tables) if term.axes[0].direction else 0
        tables[term] = levels[name].stated(tables[term] + lacking)
    tariff = Tariff(0.0, tables, levels, free, solution.converged and final.converged)
    log_base = np.log(data.outcome.sum() / (data.volume @ np.exp(tariff.log_rates(data.cell))))
    return replace(tariff, log_base=float(log_base)), solution


def _around(fixed_terms: dict[Term, Term], free: Solution) -> Solution:
    """Refits with the same strengths: the data's quarrel with a fixed relativity is no reason to shrink less."""
    start = free.as_start()
    for was, term in fixed_terms.items():
        start.strengths[term] = start.strengths.get(was, 1e-7 * was.prior.first_strengths)
    terms = [term for term in free.terms if term not in fixed_terms]
    return Solution([*terms, *fixed_terms.values()], free.data, start, learn=False)


def _pairs(plan: Plan, grids: dict[str, pairs.Grid], solution: Solution) -> list[Term]:
    named = [pairs.pair(grids[first], grids[second], is_kept=True) for first, second in plan.named_pairs]
    room, taken = plan.most_pairs - len(named), [set(term.names) for term in named]
    # A pair would put a control back in the price, and would move a relativity that is fixed.
    open_grids = [grid for name, grid in grids.items() if not grid.axis.is_control and name not in plan.fixed]
    found = pairs.search(open_grids, solution.data.cell, solution.score, solution.weights) if room > 0 else []
    new = [sides for sides in found if {side.axis.name for side in sides} not in taken]
    if plan.findable_pairs is not None:
        new = [sides for sides in new if tuple(side.axis.name for side in sides) in plan.findable_pairs]
    return named + [pairs.pair(*sides) for sides in new[:room]]
