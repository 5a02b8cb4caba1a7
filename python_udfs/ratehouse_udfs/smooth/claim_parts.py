"""The parts of the cost per counted claim that a model of positive costs does not see, each fitted on its own.

How many claims cost nothing, count in no frequency, are negative or are large is known far better than cost is. So
each of those is fitted to counts of claims.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit

from ratehouse_udfs.arrays import Flags, Floats, Integers, divide, sum_by
from ratehouse_udfs.smooth.averaging import Belief
from ratehouse_udfs.smooth.bands import Banded
from ratehouse_udfs.smooth.controls import control
from ratehouse_udfs.smooth.observations import Frequencies, Observations, Severities
from ratehouse_udfs.smooth.solver import Solution, Start
from ratehouse_udfs.smooth.terms import Axis, intercept, one_way

# By name: whether its claims count in the frequency, and the sign of their cost.
KINDS = {
    "paying": (True, 1),
    "nil": (True, 0),
    "negative": (True, -1),
    "uncounted": (False, 1),
    "uncounted_negative": (False, -1),
}
FEWEST_CLAIMS = 5
# The deviance that a table must be expected to save, or it is left out.
LEAST_GAIN = 0.5


@dataclass(frozen=True)
class Claims:
    """A row sums claims of one cell, year, fold and kind, which cost about the same."""

    cell: Integers
    year: Integers
    fold: Integers
    is_counted: Flags
    claims: Floats
    capped_cost: Floats
    large_claims: Floats
    excess_cost: Floats

    def of_kind(self, name: str) -> Flags:
        is_counted, sign = KINDS[name]
        return (self.is_counted == is_counted) & (np.sign(self.capped_cost) == sign)


@dataclass(frozen=True)
class Shares(Observations):
    """Binomial: `outcome` of the `volume` claims are of one kind. The link is the logit."""

    # A share can differ severalfold between levels and move their prices by little.
    belief = Belief(0.03)

    def loss(self, log_rate: Floats) -> Floats:
        return self.volume * np.logaddexp(0, log_rate) - self.outcome * log_rate

    def derivatives(self, log_rate: Floats) -> tuple[Floats, Floats]:
        share = expit(log_rate)
        return self.outcome - self.volume * share, self.volume * share * (1 - share)

    def law_dispersion(self, log_rate: Floats) -> float:
        return 1.0


@dataclass(frozen=True)
class RareEvents(Frequencies):
    """Each moves much money, so a term needs clear evidence."""

    belief = Belief(0.01, doubt=0.8)


@dataclass(frozen=True)
class Sizes(Severities):
    """Costs over a model that has seen the factors already, so a term needs clear evidence."""

    belief = Belief(0.001, spread=2, doubt=0.9)


@dataclass(frozen=True)
class Part:
    """A quantity that is a product of one-way tables. They are logs, and only of the factors that move it."""

    log_level: float
    tables: dict[str, Floats]
    converged: bool = True

    def log_at(self, entry: Callable[[str, Floats], Floats | float]) -> Floats:
        """`entry` picks from a factor's table."""
        return np.asarray(self.log_level + sum(entry(name, table) for name, table in self.tables.items()))


def claim_parts(axes: Sequence[Axis], claims: Claims, severity: Floats, largest_ratio: float) -> dict[str, Part]:
    """`severity` is the model of positive costs, by cell. It held each claim to `largest_ratio` times its mean.

    | Part | What it is |
    |---|---|
    | `<kind>` | Claims of the kind, for each claim of the first kind that the book has. |
    | `<kind>_cost` | The size of one, as a multiple of `severity`. |
    | `outlying` | Capped cost past the model's limit, for each unit of cost within it. |
    | `large` | Cost above the threshold, for each unit of cost within that limit. |
    """
    fitter = _Fitter(axes, claims)
    kinds = {name: rows for name in KINDS if (rows := claims.of_kind(name)).any()}
    reference, is_positive = next(iter(kinds.values())), claims.capped_cost > 0
    modelled = claims.claims * severity[claims.cell]
    usual = _usual_costs(claims, modelled, is_positive)
    within = np.where(is_positive, np.minimum(claims.capped_cost, largest_ratio * usual), -claims.capped_cost)
    outlying = np.where(is_positive, claims.capped_cost - within, 0)

    parts, totals = {}, _shared_totals(claims, kinds, within, modelled)
    for name, rows in kinds.items():
        parts[name] = Part(0, {}) if rows is reference else fitter.odds(rows, reference)
        if KINDS[name][1]:
            # The model itself was fitted to these very claims.
            is_modelled = np.array_equal(rows, is_positive)
            sizes = np.abs(claims.capped_cost) / severity[claims.cell]
            part = Part(0, {}) if is_modelled else fitter.fit(Sizes, rows, claims.claims, sizes)
            total = totals.get(name, within[rows].sum())
            parts[f"{name}_cost"] = fitter.scaled(part, modelled * rows, total)
    for name, volume, events, cost in (
        ("outlying", claims.claims, claims.claims * (outlying > 0), outlying),
        # With the usual cost as its volume, a book without evidence gets a load in proportion to capped cost.
        ("large", usual / severity.mean(), claims.large_claims, claims.excess_cost),
    ):
        if cost.sum() > 0:
            part = fitter.fit(RareEvents, is_positive, volume, events)
            parts[name] = fitter.scaled(part, within * is_positive, cost.sum())
    return parts


def _shared_totals(claims: Claims, kinds: dict[str, Flags], cost: Floats, modelled: Floats) -> dict[str, float]:
    """The cost of the two positive kinds, split as if their claims were of one size unless they clearly are not."""
    if not {"paying", "uncounted"} <= kinds.keys():
        return {}
    sides = [kinds["paying"], kinds["uncounted"]]
    actual, expected, number = (
        np.array([each[rows].sum() for rows in sides]) for each in (cost, modelled, claims.claims)
    )
    ratios = actual / expected
    spreads = [
        np.average((cost[rows] / modelled[rows] / ratio - 1) ** 2, weights=claims.claims[rows])
        for rows, ratio in zip(sides, ratios, strict=True)
    ]
    gap, variance = np.log(ratios[1] / ratios[0]), np.average(spreads, weights=number) * (1 / number).sum()
    split = expected * np.exp([0, gap * max(0, 1 - float(divide(4 * variance, gap**2, 1)) ** 2)])
    return dict(zip(("paying", "uncounted"), (split * actual.sum() / split.sum()).tolist(), strict=True))


def _usual_costs(claims: Claims, modelled: Floats, is_positive: Flags) -> Floats:
    """The model's cost of each positive row, at the level of its kind and of its year."""
    usual = np.where(is_positive, modelled, 1e-300)
    for group in (claims.is_counted.astype(np.int64), claims.year - claims.year.min()):
        usual = usual * divide(sum_by(group, claims.capped_cost * is_positive), sum_by(group, usual), 1)[group]
    return usual


class _Fitter:
    """Each row of the claims is a cell of its own. The year is a control in every fit."""

    def __init__(self, axes: Sequence[Axis], claims: Claims) -> None:
        self.claims = claims
        self.axes = {axis.name: replace(axis, codes=axis.codes[claims.cell], direction=0) for axis in axes}
        self.calendar = control("", claims.year)

    def fit(self, law: type[Observations], rows: Flags, volume: Floats, outcome: Floats) -> Part:
        """Its level is left at 1."""
        data = law(np.flatnonzero(rows), self.claims.fold[rows], volume[rows], outcome[rows])
        if not self.axes or (data.volume if law is Sizes else data.outcome).sum() < FEWEST_CLAIMS:
            return Part(0, {})
        terms = [
            one_way(axis, sum_by(axis.codes[rows], data.volume, len(axis.levels)))
            for axis in [*self.axes.values(), self.calendar]
        ]
        solution = Solution([intercept(), *terms], data, Start())
        fitted = (Banded.of(term, solution.table(term), solution.diagonal[solution.spans[term]]) for term in terms)
        priced = [each for each in fitted if each.gain > LEAST_GAIN and not each.term.axes[0].is_control]
        return Part(0, {each.term.names[0]: each.table for each in priced}, solution.converged)

    def odds(self, rows: Flags, reference: Flags) -> Part:
        claims, both = self.claims.claims, rows | reference
        part = self.fit(Shares, both, claims, claims * rows)
        logs = self._by_row(part)
        # The bracket holds a root, and Brent's method raises an error rather than return without one.
        level = brentq(lambda level: claims[both] @ expit(level + logs[both]) - claims[rows].sum(), -80, 80, xtol=1e-13)
        return replace(part, log_level=level)

    def scaled(self, part: Part, weights: Floats, total: float) -> Part:
        return replace(part, log_level=float(np.log(total / (weights @ np.exp(self._by_row(part))))))

    def _by_row(self, part: Part) -> Floats:
        return part.log_at(lambda name, table: table[self.axes[name].codes]) + np.zeros(len(self.claims.cell))
