"""The whole fit: one-way terms, then tables of several factors, then what is fixed by hand, and then the bands."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations

import numpy as np

from ratehouse_udfs.arrays import Floats, Integers, sum_by
from ratehouse_udfs.smooth import directions
from ratehouse_udfs.smooth.bands import Banded
from ratehouse_udfs.smooth.details import DETAILS, USUAL_DETAIL, published
from ratehouse_udfs.smooth.interactions import Interaction, fit_interactions
from ratehouse_udfs.smooth.joint_shapes import Side
from ratehouse_udfs.smooth.levels import Levels
from ratehouse_udfs.smooth.observations import Observations
from ratehouse_udfs.smooth.solver import Solution, Start
from ratehouse_udfs.smooth.terms import MOST_DENSE_LEVELS, Axis, Term, intercept, one_way

MOST_TRIPLES, MOST_TRIED_TRIPLES, TRIPLE_WAVES, MOST_TRIPLE_COLUMNS = 4, 20, 5, 1500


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
    """If given, the search tries no other."""
    detail: int = USUAL_DETAIL


@dataclass(frozen=True)
class Tariff:
    log_base: float
    tables: dict[Term, Floats]
    """Log relativities, controls included. A one-way table has an entry for each level, and is 0 at its base."""
    levels: dict[str, Levels]
    free_tables: dict[str, Floats]
    """One-way tables as they were before any relativity was fixed."""
    converged: bool
    bands: dict[Term, Banded] = field(default_factory=dict)

    def log_rates(self, cells: Integers) -> Floats:
        """As priced, so without the controls."""
        total = np.full(len(cells), self.log_base)
        for term, table in self.tables.items():
            if not term.axes[0].is_control and table.any():
                total += term.at(table, cells)
        return total

    @property
    def rows(self) -> int:
        return 1 + sum(each.term.size for term, each in self.bands.items() if not term.axes[0].is_control)

    @property
    def terms(self) -> int:
        """How many move the price."""
        return sum(bool(np.ptp(table)) and not term.axes[0].is_control for term, table in self.tables.items())


@dataclass(frozen=True)
class Stage:
    """The one-way terms, fitted beside some tables of several factors."""

    solution: Solution
    interactions: list[Interaction]

    @property
    def tables(self) -> dict[Term, Floats]:
        singles = {term: self.solution.table(term) for term in self.solution.terms if term.axes}
        return singles | {each.term: each.table.ravel() for each in self.interactions}

    def with_best_of(self, candidates: list[Interaction], most: int) -> "Stage":
        if not candidates:
            return self
        found, added = fit_interactions(candidates, self.solution, most, self.tables)
        if not found:
            return self
        tables = {each.term: each.table for each in self.interactions + found}
        rises = {
            axis.name: directions.least_rises(axis, tables) for term in tables for axis in term.axes if axis.direction
        }
        return Stage(self.solution.beside(added, rises), self.interactions + found)


@dataclass(frozen=True)
class Grids:
    """What every fit of one book shares, by factor. They are made of its volumes, and know no outcome."""

    singles: dict[str, Term]
    sides: dict[str, Side]

    @classmethod
    def of(cls, plan: Plan, data: Observations) -> "Grids":
        own = [(axis, sum_by(axis.codes[data.cell], data.volume, len(axis.levels))) for axis in plan.axes]
        return cls(
            {axis.name: one_way(axis, each) for axis, each in own},
            {axis.name: Side.of(axis, each) for axis, each in own},
        )


class Fitting:
    """One fit, from which the tariff of each detail is drawn."""

    def __init__(self, plan: Plan, data: Observations, grids: Grids, start: Start | None = None) -> None:
        self.plan, self.data, self.singles = plan, data, grids.singles
        start = start or Start(strengths={self.singles[name]: each for name, each in plan.first_strengths.items()})
        self.first = Solution([intercept(), *self.singles.values()], data, start)
        self._sides = {
            name: side.with_effect(self.first.table(self.singles[name])) for name, side in grids.sides.items()
        }
        self._levels = {name: Levels.of(term.axes[0], plan.exposure, data) for name, term in self.singles.items()}
        self._stages: dict[int, Stage] = {}

    def stage(self, detail: int) -> Stage:
        if (order := DETAILS[detail].order) not in self._stages:
            if order == 3:
                pairs = self.stage(USUAL_DETAIL)
                self._stages[order] = pairs.with_best_of(self._triples(pairs), MOST_TRIPLES)
            else:
                self._stages[order] = Stage(self.first, []).with_best_of(self._pairs(order == 2), self.plan.most_pairs)
        return self._stages[order]

    def tariff(self, detail: int) -> Tariff:
        stage, plan = self.stage(detail), self.plan
        free = {name: self._levels[name].stated(stage.solution.table(self.singles[name])) for name in plan.fixed}
        levels = self._levels | {name: self._levels[name].with_fixed(plan.fixed[name], free[name]) for name in free}
        final = _around(
            [levels[name].fixed_term(self.singles[name], free[name]) for name in free if levels[name].follow_direction],
            stage,
        )

        tables, solution = final.tables, final.solution
        weights = {term: solution.diagonal[solution.spans[term]] for term in self.singles.values()}
        weights |= {each.term: each.weights for each in final.interactions}
        for term in (each.term for each in final.interactions if each.term.is_directed and free):
            others = {other: table for other, table in tables.items() if other != term}
            tables[term] = directions.allowed(term, tables[term], weights[term], others).ravel()
        held = [term for name, term in self.singles.items() if name in free or term.axes[0].is_control]
        bands = published(tables, weights, DETAILS[detail].price, held)

        tables = {term: bands[term].by_level for term in self.singles.values()}
        tables |= {each.term: each.table.ravel() for each in bands.values() if len(each.term.axes) > 1}
        for name, term in self.singles.items():
            lacking = directions.shortfall(term.axes[0], tables) if term.axes[0].direction else 0
            tables[term] = levels[name].stated(tables[term] + lacking)
        tariff = Tariff(0.0, tables, levels, free, stage.solution.converged and solution.converged, bands)
        return replace(tariff, log_base=self.data.log_level(tariff.log_rates(self.data.cell)))

    def _pairs(self, are_searched: bool) -> list[Interaction]:
        plan = self.plan
        named = [Interaction([self._sides[name] for name in names], is_kept=True) for names in plan.named_pairs]
        if not are_searched or plan.most_pairs <= len(named):
            return named
        taken = [set(names) for names in plan.named_pairs]
        tried = (
            names
            for names in combinations(self._open_factors(), 2)
            if set(names) not in taken and (plan.findable_pairs is None or names in plan.findable_pairs)
        )
        return named + [Interaction([self._sides[name] for name in names]) for names in tried]

    def _triples(self, pairs: Stage) -> list[Interaction]:
        """Those that hold two of the pairs, the strongest first."""
        gains = {each.term.names: each.gain(each.table) for each in pairs.interactions}
        sides = {name: self._sides[name].with_waves(TRIPLE_WAVES) for name in self._open_factors()}
        held = {
            names: sorted(gains.get(pair, 0) for pair in combinations(names, 2))[1] for names in combinations(sides, 3)
        }
        tried = [
            [sides[name] for name in names]
            for names in sorted(held, key=lambda names: -held[names])
            if held[names] and np.prod([sides[name].basis.shape[1] for name in names]) <= MOST_TRIPLE_COLUMNS
        ]
        return list(map(Interaction, tried[:MOST_TRIED_TRIPLES]))

    def _open_factors(self) -> list[str]:
        """A table of several factors would put a control back in the price, and would move a fixed relativity."""
        return [
            axis.name
            for axis in self.plan.axes
            if not (axis.is_control or axis.name in self.plan.fixed)
            and (axis.kind == "curve" or (axis.kind == "category" and 1 < len(axis.levels) <= MOST_DENSE_LEVELS))
        ]


def fit_tariff(plan: Plan, data: Observations) -> tuple[Tariff, Solution]:
    """The tariff, and the solution as it was before any relativity was fixed."""
    data = data.pooled()
    fitting = Fitting(plan, data, Grids.of(plan, data))
    return fitting.tariff(plan.detail), fitting.stage(plan.detail).solution


def _around(fixed_terms: list[Term], free: Stage) -> Stage:
    """Refits with the same strengths: the data's quarrel with a fixed relativity is no reason to shrink less."""
    if not fixed_terms:
        return free
    was = free.solution
    terms, start = [term for term in was.terms if term not in fixed_terms], was.as_start()
    start.values = {term: start.values[term] for term in terms}
    data = replace(was.data, offset=was.data.given + was.added + np.zeros(len(was.offset)))
    return replace(free, solution=Solution(terms + fixed_terms, data, start, False, was.least_rises))
