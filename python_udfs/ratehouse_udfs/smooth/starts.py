"""A fit that starts from given tables. They are its offset, and are added back to what it finds."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ratehouse_udfs.arrays import Flags, Floats, Integers
from ratehouse_udfs.smooth import directions
from ratehouse_udfs.smooth.levels import Levels
from ratehouse_udfs.smooth.observations import Observations
from ratehouse_udfs.smooth.tariff import Plan, Tariff
from ratehouse_udfs.smooth.terms import Term
from ratehouse_udfs.smooth.validation import ValidatedTariff
from ratehouse_udfs.tables import Rates, Side, changes_in, filled


class StartingTables:
    """The given rates on the plan's own axes, as logarithms. `sides` has the levels of each axis."""

    def __init__(self, rates: Rates, plan: Plan, sides: Mapping[str, Side], data: Observations) -> None:
        self.rates, self.sides, self.axes = rates, sides, {axis.name: axis for axis in plan.axes}
        self.tables: dict[Term, Floats] = {}
        self.log_base = float(np.log(rates.base))
        # A curve with both a direction and fixed levels is the fit's to reconcile, so it starts afresh.
        started = [
            axis.name for axis in plan.axes if not (axis.is_control or (axis.direction and axis.name in plan.fixed))
        ]
        for names in rates.terms(started):
            axes, own = tuple(self.axes[name] for name in names), [sides[name] for name in names]
            if names[1:]:
                known = [[table.side(side.factor).rows_of(side) for table in rates.of(names)] for side in own]
                groups = tuple(side.groups(changes_in(*rows)) for side, rows in zip(own, known, strict=True))
                self.tables[Term(axes, groups)] = np.log(rates.on(own)[np.ix_(*map(_firsts, groups))]).ravel()
            else:
                levels = Levels.of(axes[0], plan.exposure, data)
                table = np.log(filled(rates.on(own), levels.exposure))
                self.tables[Term(axes, (np.arange(len(table)),))] = table - table[levels.anchor]
                self.log_base += table[levels.anchor]

    def log_rates(self, cells: Integers) -> Floats:
        return sum((term.at(table, cells) for term, table in self.tables.items()), np.zeros(len(cells)))

    def knows(self, term: Term) -> Flags:
        """By entry, whether the given rates have it."""
        if term not in self.tables or term.axes[1:]:
            return np.full(term.size, term in self.tables)
        return ~np.isnan(self.rates.on([self.sides[term.names[0]]]))

    def for_changes(self, plan: Plan) -> Plan:
        """A direction is the whole price's, and not the change's. A fixed relativity fixes the change too."""
        singles = {term.names[0]: table for term, table in self.tables.items() if len(term.axes) == 1}
        started = {name for term in self.tables for name in term.names}
        axes = [replace(axis, direction=0) if axis.name in started else axis for axis in plan.axes]
        return replace(plan, axes=axes, fixed={name: each - singles.get(name, 0) for name, each in plan.fixed.items()})

    def added_to(self, changes: Tariff) -> Tariff:
        tables: dict[Term, Floats] = {}
        for term in dict.fromkeys([*changes.tables, *self.tables]):
            whole = self.whole_term(term, changes)
            tables[whole] = self.on(whole, changes.tables) + self.on(whole, self.tables)
        levels = {name: replace(each, axis=self.axes[name]) for name, each in changes.levels.items()}
        for term in [each for each in tables if len(each.axes) == 1 and each.is_directed]:
            own, others = levels[term.names[0]], {other: table for other, table in tables.items() if other != term}
            if term.names[0] not in changes.free_tables:
                tables[term] = directions.allowed(term, tables[term], own.exposure, others)
                tables[term] += directions.shortfall(own.axis, tables)
                changes = replace(changes, log_base=changes.log_base + tables[term][own.anchor])
                tables[term] -= tables[term][own.anchor]
        singles = {term.names[0]: self.on(term, self.tables) for term in tables if len(term.axes) == 1}
        free: dict[str, Floats] = {name: table + singles[name] for name, table in changes.free_tables.items()}
        return replace(changes, tables=tables, levels=levels, free_tables=free)

    def completed(self, result: ValidatedTariff) -> ValidatedTariff:
        """The errors are those of the changes alone."""
        tariff = self.added_to(result.tariff)
        errors = {term: self.on(term, result.errors, np.nan) for term in tariff.tables}
        return replace(result, tariff=tariff, errors=errors, freedom=dict.fromkeys(errors, 0.0) | result.freedom)

    def whole_term(self, term: Term, changes: Tariff) -> Term:
        """With the cuts of both its tables."""
        parts = [each for tables in (changes.tables, self.tables) for each in tables if each == term]
        groups = tuple(
            np.append(0, np.cumsum(changes_in(*(part.groups[side] for part in parts))))
            for side in range(len(term.axes))
        )
        return Term(tuple(self.axes[name] for name in term.names), groups)

    @staticmethod
    def on(whole: Term, tables: Mapping[Term, Floats], otherwise: float = 0) -> Floats:
        """The table of that term, on its finer groups."""
        for term in (each for each in tables if each == whole):
            rows = (own[_firsts(finer)] for own, finer in zip(term.groups, whole.groups, strict=True))
            return tables[term].reshape(term.shape)[np.ix_(*rows)].ravel()
        return np.full(whole.size, otherwise, dtype=float)


def _firsts(groups: Integers) -> Integers:
    return np.unique(groups, return_index=True)[1]
