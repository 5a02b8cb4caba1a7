"""The level of each coverage's rates at which its renewals, once they are limited, meet its target."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.optimize import brentq, least_squares

from ratehouse_udfs.arrays import Flags, Floats, Integers, divide, sum_by

# Of the logarithm of a level, and of a change.
FURTHEST, TOLERANCE = 16.0, 1e-9
ROUNDS = 4


@dataclass(frozen=True)
class Renewals:
    """A price is a contract's for one coverage. Its groups of vehicles each pay level × slope + fixed, or a minimum."""

    price: Integers
    slope: Floats
    fixed: Floats
    minimum: Floats
    coverage: Integers
    """By price, as are the three that follow."""
    contract: Integers
    current: Floats
    """0 where it is not known."""
    is_held: Flags
    max_increase: float = np.inf
    max_decrease: float = 1
    limits_bills: bool = False

    def commercial(self, levels: Floats) -> Floats:
        each = np.maximum(levels[self._group_coverage] * self.slope + self.fixed, self.minimum)
        return sum_by(self.price, each, len(self.current))

    def premiums(self, levels: Floats, factors: Floats) -> Floats:
        """As the macro `renewals` has them. `factors` multiply the commercial premiums, and leave quotes alone."""
        aimed = np.maximum(self.commercial(levels) * factors[self.coverage], self._minimum)
        if not self.limits_bills:
            return np.where(self._stays, self.current, self._limited(aimed, self.current))
        kept = np.where(self._stays, self.current, 0)
        held, free, bill = (sum_by(self.contract, each) for each in (kept, aimed * ~self._stays, self.current))
        share = divide(self._limited(held + free, bill) - held, free, 1)
        return np.where(self._stays, self.current, aimed * share[self.contract])

    def _limited(self, aimed: Floats, current: Floats) -> Floats:
        known = np.where(current > 0, current, np.nan)
        return np.fmin(np.fmax(aimed, known * (1 - self.max_decrease)), known * (1 + self.max_increase))

    @cached_property
    def _group_coverage(self) -> Integers:
        return self.coverage[self.price]

    @cached_property
    def _minimum(self) -> Floats:
        return sum_by(self.price, self.minimum, len(self.current))

    @cached_property
    def _stays(self) -> Flags:
        return self.is_held & (self.current > 0)


@dataclass(frozen=True)
class Aim:
    """By coverage, and the changes that were reached. The last of those is the whole book's."""

    levels: Floats
    factors: Floats
    reached: Floats
    is_missed: Flags


def aimed(renewals: Renewals, targets: Floats, book_target: float, is_free: Flags) -> Aim:
    """A target is a change, or NaN. The book's is met by one factor on the coverages that are free."""
    size, compared = len(targets), renewals.current > 0
    current = sum_by(renewals.coverage, renewals.current * compared, size)
    current, wanted = np.append(current, current.sum()), np.append(targets, book_target)
    solved = np.flatnonzero(~np.isnan(wanted) & (current > 0))

    def parts(logs: Floats) -> tuple[Floats, Floats]:
        every = np.ones(size + 1)
        every[solved] = np.exp(logs)
        return every[:-1], np.where(is_free, every[-1], 1)

    def changes(logs: Floats, book: Renewals = renewals) -> Floats:
        totals = sum_by(book.coverage, book.premiums(*parts(logs)) * compared, size)
        return divide(np.append(totals, totals.sum()), current) - 1

    def gaps(logs: Floats, book: Renewals = renewals) -> Floats:
        return (changes(logs, book) - wanted)[solved]

    logs: Floats = np.zeros(len(solved))
    if not renewals.limits_bills or len(solved) < 2:
        logs = _each_in_turn(gaps, logs)
    else:
        # A limit on the bill ties the coverages together. The search starts from where they would be without it.
        unlimited = replace(renewals, max_increase=np.inf, max_decrease=1, limits_bills=False)
        logs = _each_in_turn(lambda each: gaps(each, unlimited), logs)
        for attempt in range(ROUNDS):
            if np.abs(gaps(logs)).max() > TOLERANCE:
                start = _each_in_turn(gaps, logs) if attempt else logs
                bounds, tight = (-FURTHEST - 1, FURTHEST + 1), dict.fromkeys(("xtol", "ftol", "gtol"), 1e-15)
                logs = least_squares(gaps, start, bounds=bounds, max_nfev=60, **tight).x
    reached = changes(logs)
    return Aim(*parts(logs), reached, ~np.isnan(wanted) & ~(np.abs(reached - wanted) <= TOLERANCE))


def _each_in_turn(gaps: Callable[[Floats], Floats], logs: Floats) -> Floats:
    """Each gap rises with its own level. One that cannot be closed ends at the furthest level."""
    logs = logs.copy()
    for own in range(len(logs)):

        def gap(log: float, own: int = own) -> float:
            logs[own] = log
            return float(gaps(logs)[own])

        near, step, first = logs[own], 0.25, gap(logs[own])
        while abs(first) > TOLERANCE / 100:
            far = float(np.clip(near - np.sign(first) * step, -FURTHEST, FURTHEST))
            if abs(found := gap(far)) <= TOLERANCE / 100 or found * first < 0:
                logs[own] = _first_root(gap, near, far, np.sign(first) * TOLERANCE / 1000 * (found * first >= 0))
                break
            if abs(far) == FURTHEST:
                break
            near, step = far, 2 * step
    return logs


def _first_root(gap: Callable[[float], float], near: float, far: float, slack: float) -> float:
    """A target at a limit is met by every level past some point, and `slack` finds that point."""
    if (gap(near) - slack) * (gap(far) - slack) > 0:
        return far
    return float(brentq(lambda log: gap(log) - slack, near, far, xtol=1e-14))
