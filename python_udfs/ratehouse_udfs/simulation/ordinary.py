"""A simulated book of four zones, with any mix of the ordinary circumstances that can put a price wrong.

The right price of each zone, and so the right indication, is known in closed form.
"""

from dataclasses import dataclass

import numpy as np

from ratehouse_udfs.arrays import Array, Floats, Integers
from ratehouse_udfs.simulation.policies import Columns, identifiers, labels, take, year_start

CIRCUMSTANCES = {
    "nil_claims": "Zone b has half as many claims again, which are closed without payment.",
    "recovered": "Zone c has 40% more claims, which are wholly recovered.",
    "refunds": "Zone d has 40% more claims, each of a negative cost.",
    "not_at_fault": "In zone c, half of the claims have a liability of 0, and cost less.",
    "large_losses": "1% of the claims are large, and 5% in zone d.",
    "new_zone": "Zone b is sold only in the last year.",
    "quiet_year": "The last year has a quarter fewer claims everywhere.",
    "inflation": "Costs rise by 10% a year, and no index says so.",
    "late_reports": "A third of the claims are reported a year late.",
    "seasons": "Half of a year's claims fall in its first quarter, and the records end with one.",
    "shrinking": "Each year, 40% of the contracts leave.",
    "total_losses": "A fifth of the claims end their policy.",
    "missing_ages": "A tenth of the drivers have the age 999, and twice the claims.",
    "noisy_ages": "Some ages have been through arithmetic on floats.",
    "idle_rows": "In zone a, a fifth of the claims are on rows with no vehicles.",
}
ZONES = {"a": 1.0, "b": 1.3, "c": 0.8, "d": 1.1}
YEARS = np.arange(2023, 2026)
FREQUENCY, MEAN_COST, COST_SHAPE, PREMIUM = 0.2, 1000.0, 3.0, 300.0
REFUND, FAULTLESS_COST, LARGE_COST, THRESHOLD = -400.0, 0.6, 20_000.0, 8000.0
MISSING_AGE, MISSING_SHARE, MISSING_RELATIVITY = 999, 0.1, 2.0
PAYING, FAULTLESS, NIL, RECOVERED, REFUNDED = range(5)


@dataclass(frozen=True)
class OrdinaryBook:
    contracts: int
    seed: int = 1
    circumstances: frozenset[str] = frozenset()

    @property
    def valuation_date(self) -> np.datetime64:
        return np.datetime64(f"{YEARS[-1]}-03-31" if "seasons" in self.circumstances else f"{YEARS[-1]}-12-31")

    def tables(self) -> tuple[dict[str, Columns], dict[str, object]]:
        """The policies and the claims, and the truth."""
        random = np.random.default_rng(self.seed)
        rows = self._draw_rows(random)
        claims = self._draw_claims(random, rows)
        rows["end"] = np.minimum(rows["end"], self.valuation_date)
        if "total_losses" in self.circumstances:
            ending = take(claims, random.random(len(claims["row"])) < 0.2)
            np.minimum.at(rows["end"], ending["row"], ending["occurred"])
        claims = take(claims, claims["occurred"] <= rows["end"][claims["row"]])
        truth = self._truth(rows)
        if "idle_rows" in self.circumstances:
            rows, claims = _with_idle_rows(random, rows, claims, self.contracts)
        known = take(claims, claims["reported"] <= self.valuation_date)
        return {"policies": _policies(rows), "claims": _claims(known, rows)}, truth

    def _has(self, name: str, zone: str) -> Floats:
        """By zone: 1 in the zone named, if the book has the circumstance."""
        return (np.array(list(ZONES)) == zone) * float(name in self.circumstances)

    @property
    def _rates(self) -> Floats:
        """(zone, kind): claims per vehicle-year."""
        faultless = 0.5 * self._has("not_at_fault", "c")
        extras = [
            0.5 * self._has("nil_claims", "b"),
            0.4 * self._has("recovered", "c"),
            0.4 * self._has("refunds", "d"),
        ]
        return (
            FREQUENCY * np.array(list(ZONES.values()))[:, None] * np.column_stack([1 - faultless, faultless, *extras])
        )

    @property
    def _large_shares(self) -> Floats:
        return 0.01 * ("large_losses" in self.circumstances) + 0.04 * self._has("large_losses", "d")

    def _by_year(self, year: Integers) -> tuple[Floats, Floats]:
        """What the year does to the number of claims, and to their cost."""
        is_quiet = ("quiet_year" in self.circumstances) & (year == YEARS[-1])
        return np.where(is_quiet, 0.75, 1), (1.1 if "inflation" in self.circumstances else 1.0) ** (year - YEARS[-1])

    def _draw_rows(self, random: np.random.Generator) -> Columns:
        zone, age = random.integers(len(ZONES), size=self.contracts), random.integers(20, 70, self.contracts)
        is_missing = ("missing_ages" in self.circumstances) & (random.random(self.contracts) < MISSING_SHARE)
        stay = random.geometric(0.4, self.contracts) if "shrinking" in self.circumstances else len(YEARS)
        is_new = self._has("new_zone", "b")[zone] > 0
        first, last = np.where(is_new, YEARS[-1], YEARS[0]), np.where(is_new, YEARS[-1], YEARS[0] + stay - 1)
        contract, year = np.nonzero((first[:, None] <= YEARS) & (last[:, None] >= YEARS))
        noise = ("noisy_ages" in self.circumstances) * random.integers(2, size=len(year)) * 1e-14
        return {
            "contract": contract + 1,
            "zone": zone[contract],
            "age": np.where(is_missing, MISSING_AGE, age)[contract] - noise,
            "risk": np.where(is_missing, MISSING_RELATIVITY, 1)[contract],
            "colour": random.integers(3, size=self.contracts)[contract],
            "year": YEARS[year],
            "start": year_start(YEARS[year]),
            "end": year_start(YEARS[year] + 1) - 1,
            "vehicles": np.ones(len(year), dtype=np.int64),
        }

    def _draw_claims(self, random: np.random.Generator, rows: Columns) -> Columns:
        count_level, cost_level = self._by_year(rows["year"])
        numbers = random.poisson(self._rates[rows["zone"]] * (rows["risk"] * count_level)[:, None])
        row, kind = np.divmod(np.repeat(np.arange(numbers.size), numbers.ravel()), numbers.shape[1])
        size = len(row)
        cost = random.gamma(COST_SHAPE, MEAN_COST / COST_SHAPE, size) * np.where(kind == FAULTLESS, FAULTLESS_COST, 1)
        is_large = (kind == PAYING) & (random.random(size) < self._large_shares[rows["zone"][row]])
        cost = np.select([is_large, kind == NIL, kind == REFUNDED], [LARGE_COST, 0, REFUND], cost) * cost_level[row]

        start, days = rows["start"][row], (rows["end"] - rows["start"]).astype(int)[row] + 1
        day = random.integers(days)
        if "seasons" in self.circumstances:
            winter = days - 275
            day = np.where(random.random(size) < 0.5, random.integers(winter), random.integers(winter, days))
        is_late = ("late_reports" in self.circumstances) & (random.random(size) < 1 / 3)
        return {
            "row": row,
            "kind": kind,
            "cost": cost,
            "occurred": start + day,
            "reported": start + day + 366 * is_late,
        }

    def _truth(self, rows: Columns) -> dict[str, object]:
        """Prices are for a driver of known age, at the average of the book's years, as no trend is given."""
        paying = (1 - self._large_shares) * MEAN_COST + self._large_shares * LARGE_COST
        costs = self._rates[:, PAYING] * paying + self._rates[:, [FAULTLESS, REFUNDED]] @ [
            FAULTLESS_COST * MEAN_COST,
            REFUND,
        ]
        days, year_days = (
            (end - rows["start"]).astype(int) + 1 for end in (rows["end"], year_start(rows["year"] + 1) - 1)
        )
        exposure = days / year_days
        # The share of a year's claims that a row's days stand for.
        share = exposure
        if "seasons" in self.circumstances:
            winter = year_days - 275
            share = 0.5 * np.minimum(days / winter, 1) + 0.5 * np.maximum(days - winter, 0) / 275
        usual, level = costs[rows["zone"]] * rows["risk"], np.prod(self._by_year(rows["year"]), axis=0)
        prices = costs * np.average(level, weights=usual * share)
        return {
            "simulated": True,
            "circumstances": {name: CIRCUMSTANCES[name] for name in sorted(self.circumstances)},
            "pure_premium": dict(zip(ZONES, prices.round(4).tolist(), strict=True)),
            "missing_age_relativity": MISSING_RELATIVITY if "missing_ages" in self.circumstances else None,
            "indicated_change": round(float(np.average(usual * level, weights=exposure)) / PREMIUM - 1, 6),
        }


def _with_idle_rows(random: np.random.Generator, rows: Columns, claims: Columns, first: int) -> tuple[Columns, Columns]:
    """Each claim that is moved gets a row of its own, under a new contract."""
    moved = np.flatnonzero((rows["zone"][claims["row"]] == 0) & (random.random(len(claims["row"])) < 0.2))
    idle = take(rows, claims["row"][moved])
    idle |= {"contract": first + 1 + np.arange(len(moved)), "vehicles": 0 * idle["vehicles"]}
    claims["row"][moved] = len(rows["year"]) + np.arange(len(moved))
    return {name: np.concatenate([rows[name], idle[name]]) for name in rows}, claims


def _policies(rows: Columns) -> Columns:
    return {
        "contract_id": identifiers("C", rows["contract"]),
        "start_date": rows["start"],
        "end_date": rows["end"],
        "vehicle_count": rows["vehicles"],
        "premium": PREMIUM * rows["vehicles"],
        "zone": labels(ZONES, rows["zone"]),
        "age": rows["age"],
        "colour": labels(["white", "grey", "red"], rows["colour"]),
    }


def _claims(claims: Columns, rows: Columns) -> Columns:
    kind: Array = claims["kind"]
    return {
        "claim_id": identifiers("S", 1 + np.arange(len(kind))),
        "contract_id": identifiers("C", rows["contract"][claims["row"]]),
        "occurrence_date": claims["occurred"],
        "report_date": claims["reported"],
        "amount": claims["cost"].round(2),
        "recovery": np.where(kind == RECOVERED, claims["cost"].round(2), 0),
        "liability": 1.0 * (kind != FAULTLESS),
        "status": labels(["closed", "closed_without_payment"], 1 * (kind == NIL)),
    }
