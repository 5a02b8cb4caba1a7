"""From the parts of a claim's cost to one-way tables, which multiply those of the model of positive costs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import isotonic_regression

from ratehouse_udfs.arrays import Floats, divide, sum_by
from ratehouse_udfs.smooth import directions
from ratehouse_udfs.smooth.bands import Banded
from ratehouse_udfs.smooth.claim_parts import KINDS, Claims, Part, claim_parts
from ratehouse_udfs.smooth.tariff import Tariff
from ratehouse_udfs.smooth.terms import Axis

# Of a risk's positive costs, the least that negative ones may leave.
LEAST_LEFT = 0.05
SWEEPS = 10


@dataclass(frozen=True)
class ClaimMix:
    """Tables are logs by level, for the factors that move any part."""

    parts: dict[str, Part]
    whole: dict[str, Floats]
    large: dict[str, Floats]
    """What `whole` has for the cost above the threshold. The rest of it gives the capped cost."""
    errors: dict[str, Floats]
    is_floored: bool = False

    def in_bands(self, tariff: Tariff, price: float) -> "ClaimMix":
        """A curve keeps the model's cuts, and gains those that the mix is worth."""
        whole, large = dict(self.whole), dict(self.large)
        for term, own in tariff.bands.items():
            if len(term.axes) == 1 and (name := term.names[0]) in whole:
                groups = own.term.groups[0]
                # The model's information, shared among the levels of each band by their exposure.
                exposure = tariff.levels[name].exposure + 1e-9
                weights = own.weights[groups] * exposure / sum_by(groups, exposure)[groups]
                mixed = Banded.of(term, whole[name], weights)
                cuts = np.diff(groups) + np.diff(mixed.at_price(price).term.groups[0]) > 0
                both = [np.append(0, np.cumsum(cuts))]
                whole[name] = mixed.in_groups(both).by_level
                large[name] = Banded.of(term, large[name], weights).in_groups(both).by_level
        return replace(self, whole=whole, large=large)

    def under_rules(self, tariff: Tariff) -> "ClaimMix":
        """A direction holds for the sum of these tables and the model's. A fixed relativity stays as it was given."""
        whole = dict(self.whole)
        for term, table in tariff.tables.items():
            if len(term.axes) > 1 or (name := term.names[0]) not in whole:
                continue
            levels, axis = tariff.levels[name], term.axes[0]
            if name in tariff.free_tables:
                is_held = ~np.isnan(levels.fixed) | bool(axis.direction)
                whole[name] = np.where(is_held, whole[name][levels.anchor], whole[name])
            elif axis.direction:
                total, steps = table + whole[name], slice(axis.ordered)
                weights = levels.exposure[steps] + 1e-9
                total[steps] = isotonic_regression(total[steps], weights=weights, increasing=axis.direction > 0).x
                whole[name] = total + directions.shortfall(axis, tariff.tables | {term: total}) - table
        return replace(self, whole=whole)


def claim_mix(
    axes: Sequence[Axis], exposure: Floats, claims: Claims, severity: Floats, largest_ratio: float = np.inf
) -> ClaimMix:
    """`exposure` and `severity` are by cell."""
    if not claims.is_counted.any():
        return ClaimMix({}, {}, {}, {})
    parts = claim_parts(axes, claims, severity, largest_ratio)
    moved = {axis.name: axis for axis in axes if any(axis.name in part.tables for part in parts.values())}
    if not moved:
        return ClaimMix(parts, {}, {}, {})
    counted = sum_by(claims.cell, claims.claims * claims.is_counted, len(exposure))
    # Close to each cell's expected cost, and never 0 where there is exposure.
    weights = (counted + 0.1 * counted.sum() * divide(exposure, exposure.sum(), 0)) * severity / severity.mean()
    by_level = {name: sum_by(axis.codes, weights, len(axis.levels)) for name, axis in moved.items()}

    by_cell = _per_counted_claim(parts, lambda name, table: table[moved[name].codes])
    alone = {
        own: _per_counted_claim(
            parts, lambda name, table, own=own: table if name == own else np.average(table, weights=by_level[name])
        )
        for own in moved
    }
    capped, whole = (
        _as_tables(moved, weights, by_cell[measure], {name: each[measure] for name, each in alone.items()})
        for measure in ("capped", "whole")
    )
    variance = _variance_of_one(parts, claims)
    errors = {
        name: _errors(whole[name], sum_by(axis.codes, counted, len(axis.levels)), variance)
        for name, axis in moved.items()
    }
    large: dict[str, Floats] = {name: whole[name] - capped[name] for name in moved}
    return ClaimMix(parts, whole, large, errors, bool((by_cell["net"] < by_cell["capped"]).any()))


def _per_counted_claim(parts: dict[str, Part], entry: Callable[..., Floats | float]) -> dict[str, Floats]:
    """As multiples of the model's severity. `net` is the capped cost before its floor."""
    at = {name: np.exp(part.log_at(entry)) for name, part in parts.items()}
    kinds = {name: kind for name, kind in KINDS.items() if name in parts}
    counted = sum(at[name] for name, (is_counted, _) in kinds.items() if is_counted)
    positive, negative = (
        sum(at[name] * at[f"{name}_cost"] for name, (_, own) in kinds.items() if own == sign) / np.asarray(counted)
        for sign in (1, -1)
    )
    net = positive * (1 + at.get("outlying", 0)) - negative
    capped = np.maximum(net, LEAST_LEFT * positive)
    return {"net": net, "capped": capped, "whole": capped + positive * at.get("large", 0)}


def _as_tables(axes: dict[str, Axis], weights: Floats, target: Floats, alone: dict[str, Floats]) -> dict[str, Floats]:
    """The product of tables that gives each level its total of the target, which has no noise.

    `alone` is the target along each factor, with the others at their averages, which is exact if the target is a
    product. Bailey's sweeps then mend what is left.
    """
    tables: dict[str, Floats] = {name: np.log(alone[name]) + np.zeros(len(axis.levels)) for name, axis in axes.items()}
    fitted = weights * np.exp(sum(tables[name][axis.codes] for name, axis in axes.items()))
    wanted = weights * target
    fitted *= wanted.sum() / fitted.sum()
    # One claim's worth at no change keeps a thin level from following its few cells.
    steadying = wanted.sum() / weights.sum()
    for _ in range(SWEEPS):
        for name, axis in axes.items():
            change = np.divide(*(sum_by(axis.codes, each, len(axis.levels)) + steadying for each in (wanted, fitted)))
            tables[name] += np.log(change)
            fitted *= change[axis.codes]
    return tables


def _variance_of_one(parts: dict[str, Part], claims: Claims) -> float:
    """The squared coefficient of variation of the cost per counted claim that comes from the kinds of claim alone."""
    counted, cost = claims.claims @ claims.is_counted, (claims.capped_cost + claims.excess_cost).sum()
    squares = float(divide(claims.excess_cost.sum() ** 2, claims.large_claims.sum(), 0))
    for name, (is_counted, _) in KINDS.items():
        if name in parts:
            number, total = (each[claims.of_kind(name)].sum() for each in (claims.claims, claims.capped_cost))
            squares += number * (total / number - is_counted * claims.capped_cost.sum() / counted) ** 2
    return float(divide(squares * counted, cost**2, 0))


def _errors(table: Floats, claims: Floats, variance: float) -> Floats:
    """Of each level, from its own claims and from the spread between the levels."""
    spread = np.average((table - np.average(table, weights=claims)) ** 2, weights=claims)
    return np.sqrt(divide(spread * variance, claims * spread + variance, 0))
