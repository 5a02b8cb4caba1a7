"""The smooth model of one coverage and target: its plan from the actuary's rules, its fit, and its forecasts."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from ratehouse_udfs.arrays import Array, Flags, Floats, Texts, first_reason
from ratehouse_udfs.choice.rules import Forecasts, Needs
from ratehouse_udfs.functions.coded_cells import CodedCells
from ratehouse_udfs.functions.table_function import Rows
from ratehouse_udfs.notes import joined, noted
from ratehouse_udfs.options import Options
from ratehouse_udfs.regression.counts import Counts
from ratehouse_udfs.regression.design import Factor
from ratehouse_udfs.regression.fit import NO_CLAIMS, Effect, Fit, Predictor
from ratehouse_udfs.regression.poisson import poisson_fit
from ratehouse_udfs.regression.severity import Costs, gamma_fit
from ratehouse_udfs.regression.validation import Forecast
from ratehouse_udfs.smooth.controls import confounding, with_controls
from ratehouse_udfs.smooth.details import USUAL_DETAIL
from ratehouse_udfs.smooth.levels import Levels
from ratehouse_udfs.smooth.observations import Frequencies, Observations, Severities
from ratehouse_udfs.smooth.starts import StartingTables
from ratehouse_udfs.smooth.tariff import Plan, Tariff, fit_tariff
from ratehouse_udfs.smooth.terms import Term
from ratehouse_udfs.smooth.validation import validated_tariff
from ratehouse_udfs.tables import Rates

# No factor can have the second name, since a comma parts the factors.
CALENDAR, COUNTED = "year", "counted, or not"
MOST_CONFOUNDING = 0.01
CONTROL = noted("control")
NOT_MET = noted("not_met")
FROM_NEIGHBOURS = noted("from_neighbours")


class SmoothModel:
    def __init__(
        self,
        book: CodedCells,
        data: Counts | Costs,
        rules: Rows,
        overrides: Rows,
        options: Options,
        is_counted: Flags | None = None,
        given: Rates | None = None,
        set_aside: Floats | None = None,
    ) -> None:
        """`is_counted` says of each row of costs whether its claims count in the frequency.

        The fit starts from the `given` rates. `set_aside` is the part of their logarithm, by cell, that the data lacks.
        """
        self.book, self.data = book, data
        self.name = "poisson_smooth" if isinstance(data, Counts) else "gamma_smooth"
        own = plan_of(book, rules, overrides, options)
        self.axes, has_calendar = own.axes, CALENDAR in options["factors"]
        is_named = bool(len(rules)) and CALENDAR in rules["factor"] and CALENDAR not in options["tariff_factors"]
        controls: dict[str, Array] = {}
        if is_named or (own.axes and np.ptp(data.year) and not has_calendar):
            controls[CALENDAR] = data.year
        if own.axes and is_counted is not None and 0 < is_counted.sum() < len(is_counted):
            controls[COUNTED] = is_counted
        plan, cell = with_controls(own, data.cell, controls)
        self.unlisted = set(controls) - ({CALENDAR} if is_named else set())
        self.observations: Observations = (
            Frequencies(cell, data.fold, data.risks * data.exposure, data.risks * data.count)
            if isinstance(data, Counts)
            else Severities(cell, data.fold, data.claims, data.total)
        )
        has_rules = any(axis.direction or axis.is_control or axis.kind == "place" for axis in own.axes)
        self.is_ruled = bool(is_named or has_rules or plan.fixed or plan.named_pairs or given)
        self.start, self._set_aside = None, np.zeros(len(book)) if set_aside is None else set_aside
        if given:
            sides = {name: book.side(name) for name in options["factors"]}
            self.start = StartingTables(given, plan, sides, self.observations)
            offset = self.start.log_rates(cell) - self._set_aside[data.cell]
            plan, self.observations = self.start.for_changes(plan), replace(self.observations, offset=offset)
        self.changes = validated_tariff(plan, self.observations)
        self.result = self.start.completed(self.changes) if self.start else self.changes
        self._rates_up_to = {int(data.year.max()): self._rates(self.result.tariff)}

    @property
    def needs(self) -> Needs:
        """With confounding, a model that knows only the factors would get a level wrong."""
        return Needs(self.is_ruled, lambda: confounding(self.result.tariff, self.observations) > MOST_CONFOUNDING)

    @property
    def tables(self) -> dict[Term, Floats]:
        """Without the controls that nobody asked for."""
        return {term: each for term, each in self.result.tariff.tables.items() if term.names[0] not in self.unlisted}

    def rates_up_to(self, year: int) -> Floats | None:
        """By cell, from a fit that knows no later year. None if those years have no claim."""
        year = int(self.data.year[self.data.year <= year].max(initial=0))
        if year not in self._rates_up_to and (past := self.observations.where(self.data.year <= year)).outcome.any():
            tariff = fit_tariff(self.result.plan, past)[0]
            self._rates_up_to[year] = self._rates(self.start.added_to(tariff) if self.start else tariff)
        return self._rates_up_to.get(year)

    def _rates(self, tariff: Tariff) -> Floats:
        return np.exp(tariff.log_rates(np.arange(len(self.book))) - self._set_aside)

    @cached_property
    def fit(self) -> Fit:
        result, tariff = self.result, self.result.tariff
        mean, rates = (
            Predictor(tariff.log_base, np.nan, list(self._effects())),
            self._rates_up_to[int(self.data.year.max())],
        )
        parameters = 1 + sum(result.freedom[term] for term in self.tables)
        if isinstance(self.data, Counts):
            fit = poisson_fit(self.data, mean, rates, parameters, tariff.converged)
        else:
            fit = gamma_fit(self.data, mean, parameters, tariff.converged, rates)
        notes = [
            fit.note,
            noted("weak_pairs") if result.lost_pairs else None,
            None if result.folds_converged else noted("unconverged_fold"),
        ]
        return replace(fit, is_shrunk=True, note=joined(*notes))

    def held_forecast(self, detail: int) -> Forecast | None:
        is_done = ~np.isnan(log_rates := self.result.details[detail].held_log_rates)
        return Forecast.of(self.data.where(is_done), np.exp(log_rates[is_done])) if is_done.any() else None

    def forecasts(self) -> Forecasts:
        found, data = {}, self.data
        if held := self.held_forecast(self.result.plan.detail):
            found[self.name, "folds"] = held
        if (rates := self.rates_up_to(int(data.year.max()) - 1)) is not None:
            last = data.where(data.year == data.year.max())
            found[self.name, "last_year"] = Forecast.of(last, rates[last.cell])
        return found

    def _effects(self) -> Iterator[Effect]:
        for term, table in self.tables.items():
            if len(term.axes) == 1:
                (axis,), errors = term.axes, self.result.errors[term]
                levels = self.result.tariff.levels[axis.name]
                is_thin = (axis.kind == "category") & ~levels.has_claims
                errors = np.where((errors < 1e-9) | is_thin | ~np.isnan(levels.fixed), np.nan, errors)
                factor = Factor(axis.name, axis.levels, axis.codes, np.arange(term.size))
                is_started = self.start.knows(term) if self.start else False
                yield Effect(factor, table, errors, _notes(levels, is_started))


def _notes(levels: Levels, is_started: Flags | bool) -> Texts:
    kind, is_base = levels.axis.kind, (np.arange(len(levels.fixed)) == levels.anchor) & (levels.at_anchor == 0)
    is_unmet = (levels.exposure == 0) & ~levels.has_claims
    return first_reason(
        (levels.axis.is_control, CONTROL),
        (is_base & (len(is_base) == 1), noted("only_level")),
        (is_base, noted("base")),
        (is_started & ~levels.has_claims & (kind != "curve"), noted("from_the_start")),
        (is_unmet & (kind == "category"), NOT_MET),
        (is_unmet & (kind == "place"), FROM_NEIGHBOURS),
        (~levels.has_claims & (kind == "category"), NO_CLAIMS),
    )


def plan_of(book: CodedCells, rules: Rows, overrides: Rows, options: Options) -> Plan:
    given = {rule["factor"]: rule for rule in rules.members.to_pylist()}
    axes, fixed = [], {}
    for axis in map(book.axis, options["factors"]):
        rule = given.get(axis.name, {})
        direction = {"rising": 1, "falling": -1}.get(rule.get("direction", ""), 0) * (axis.kind == "curve")
        axes.append(replace(axis, direction=direction, is_control=rule.get("role") == "control"))
        if len(overrides) and (is_own := overrides["factor"] == axis.name).any():
            by_level = dict(zip(overrides["level"][is_own], overrides["relativity"][is_own], strict=True))
            fixed[axis.name] = np.log([by_level.get(level, np.nan) for level in axis.levels])
    order = options["factors"].index
    named = {
        tuple(sorted(each, key=order)): None for each in options["interactions"] if {*each} <= {*options["factors"]}
    }
    pairs, detail = [(first, second) for first, second in named], options.get("tariff_detail", USUAL_DETAIL)
    return Plan(axes, book.exposure, pairs, options["max_pairs"], fixed, detail=detail)
