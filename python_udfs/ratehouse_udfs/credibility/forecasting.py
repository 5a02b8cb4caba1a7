"""Experience rating judged by its forecasts: each year's claims, from the years before it."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import xlogy

from ratehouse_udfs.arrays import Floats, Integers, divide, sum_by


@dataclass(frozen=True)
class Rule:
    """coefficient = (claims + K collective) / (expected + K), with K = k (prior frequency / pivot) ** power.

    Claims and expected claims lose weight by `discount` for each year of age. An infinite k trusts no experience.
    """

    k: float = np.inf
    collective: float = 1.0
    discount: float = 1.0
    power: float = 0.0


class Panel:
    """Contract-years, as (year, contract) tables. Only years that have a past are forecast."""

    def __init__(self, contract: Integers, year: Integers, exposure: Floats, expected: Floats, claims: Floats) -> None:
        tables = np.zeros((3, int(year.max() - year.min()) + 1, int(contract.max()) + 1))
        tables[:, year - year.min(), contract] = exposure, expected, claims
        self.first_year, self.pivot = int(year.min()), float(expected.sum() / exposure.sum())
        self._history = tables[1:]
        past_exposure, past_expected = np.cumsum(tables[:2], axis=1) - tables[:2]
        self.year, self.contract = np.nonzero((tables[1] > 0) & (past_exposure > 1e-9))
        self.expected, self.claims = tables[1:, self.year, self.contract]
        prior = past_expected[self.year, self.contract] / past_exposure[self.year, self.contract]
        self._log_prior, self._year_claims = np.log(prior / self.pivot), sum_by(self.year, self.claims)
        self._with_claims = np.flatnonzero(self.claims)
        self._past = cache(self._discounted_past)

    def totals_before(self, year: int) -> tuple[Floats, Floats]:
        """Claims and expected claims, by contract."""
        expected, claims = self._history[:, : year - self.first_year].sum(axis=1)
        return claims, expected

    def _discounted_past(self, discount: float) -> Floats:
        past = np.zeros_like(self._history)
        for year in range(1, past.shape[1]):
            past[:, year] = discount * past[:, year - 1] + self._history[:, year - 1]
        return past[:, self.year, self.contract]

    def forecasts(self, rule: Rule) -> Floats:
        """Scaled to each year's claims: a tariff is rebalanced, so its level is not the rule's doing."""
        forecasts = self.expected
        if np.isfinite(rule.k):
            expected, claims = self._past(rule.discount)
            k = max(rule.k, 1e-9) * np.exp(rule.power * self._log_prior)
            forecasts = forecasts * (claims + k * rule.collective) / (expected + k)
        return forecasts * divide(self._year_claims, sum_by(self.year, forecasts), 0)[self.year]

    def deviance(self, rule: Rule) -> float:
        claims = self.claims[self._with_claims]
        return 2 * float(xlogy(claims, claims / self.forecasts(rule)[self._with_claims]).sum())

    def pearson(self, rule: Rule) -> float:
        forecasts = self.forecasts(rule)
        return max(1.0, float(divide((self.claims - forecasts) ** 2, forecasts, 0).mean()))


def best_dynamic_rule(panel: Panel, start: float) -> Rule:
    """A search on a lattice, so that the result is the same on every engine and can be written down."""
    lowest, highest, units = np.array([-80, 30, -20]), np.array([240, 100, 20]), np.array([0.05, 0.01, 0.05])

    def rule(point: tuple[int, ...]) -> Rule:
        log_k, discount, power = np.round(np.array(point) * units, 2)
        return Rule(k=float(np.exp(log_k)), discount=float(discount), power=float(power))

    loss = cache(lambda point: float(f"{panel.deviance(rule(point)):.9g}"))
    point = (int(np.clip(round(np.log(start) / units[0]), lowest[0], highest[0])), 100, 0)
    for step in (8, 4, 2, 1):
        while True:
            moves = np.clip(point + step * np.vstack([np.eye(3, dtype=int), -np.eye(3, dtype=int)]), lowest, highest)
            best = min([point, *map(tuple, moves.tolist())], key=loss)
            if best == point:
                break
            point = best
    return rule(point)
