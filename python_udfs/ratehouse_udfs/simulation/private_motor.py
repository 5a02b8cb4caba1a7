"""A simulated private motor book: one car and one year a contract, with known curves, a map and one pair."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ratehouse_udfs.arrays import Array, Floats
from ratehouse_udfs.simulation.policies import Columns, identifiers, labels

YEAR, BASE_FREQUENCY, BASE_COST, COST_SHAPE = 2025, 0.07, 1800.0, 2.0
CONTRACTS_PER_PART = 200_000
FUELS = {"petrol": 1.0, "diesel": 1.15, "electric": 0.9}
USAGES = {"private": 1.0, "commuting": 1.1, "business": 1.3}
COLOURS = ["white", "grey", "black", "blue", "red", "green"]
FACTORS = ["driver_age", "power", "vehicle_age", "fuel", "usage", "colour", "postcode"]
AGES, POWERS, VEHICLE_AGES = np.arange(18, 91), np.arange(40, 221), np.arange(21)
YOUNG_UNDER, YOUNG_DIESEL = 30, 1.6
# Latitude, longitude, radius in degrees, and the log relativity at the centre.
REGIONS = [(48.8, 2.4, 0.9, 0.55), (44.0, 5.0, 1.1, 0.35), (46.5, 0.0, 1.5, -0.3)]


def age_curve(age: Array) -> Floats:
    return (1 + 1.5 * np.exp(-(age - 18) / 6)) * np.exp(0.3 * (np.maximum(age - 65, 0) / 25) ** 2)


def power_curve(power: Array) -> Floats:
    return (power / 90) ** 0.4


def vehicle_age_curve(age: Array) -> Floats:
    return np.exp(-0.02 * age)


def cost_curve(power: Array) -> Floats:
    return (power / 90) ** 0.5


@dataclass(frozen=True)
class PrivateBook:
    contracts: int
    seed: int = 1
    place_count: int = 400
    factor_count: int = len(FACTORS)
    """Factors past the first seven have no effect. They are numbers and categories in turn."""
    has_pair: bool = True

    @property
    def factors(self) -> list[str]:
        return FACTORS + [f"extra_{number}" for number in range(1, self.factor_count - len(FACTORS) + 1)]

    @cached_property
    def places(self) -> Columns:
        """With each one's true relativity. The last of every fifty has no exposure."""
        random, numbers = np.random.default_rng([self.seed, 0]), np.arange(self.place_count)
        latitude, longitude = (np.round(random.uniform(*span, self.place_count), 5) for span in ((43, 50), (-1, 7)))
        bumps = [
            top * np.exp(-((latitude - y) ** 2 + (0.7 * (longitude - x)) ** 2) / (2 * r**2)) for y, x, r, top in REGIONS
        ]
        sizes = random.lognormal(0, 0.8, self.place_count) * (numbers % 50 != 49)
        return {
            "level": identifiers("P", numbers + 1),
            "latitude": latitude,
            "longitude": longitude,
            "relativity": np.exp(np.sum(bumps, axis=0)),
            "share": sizes / sizes.sum(),
        }

    def parts(self) -> Iterator[dict[str, Columns]]:
        """Policies and claims, in parts, so that memory does not grow with the book."""
        for first in range(0, self.contracts, CONTRACTS_PER_PART):
            yield self._part(first, min(CONTRACTS_PER_PART, self.contracts - first))

    def true_parameters(self) -> dict[str, object]:
        def curve(numbers: Array, relativities: Floats) -> dict[str, float]:
            return dict(zip(map(str, numbers), np.round(relativities, 6).tolist(), strict=True))

        pair = {"factors": ["driver_age", "fuel"], "under": YOUNG_UNDER, "level": "diesel", "relativity": YOUNG_DIESEL}
        return {
            "simulated": True,
            "factors": self.factors,
            "base_frequency": BASE_FREQUENCY,
            "base_cost": BASE_COST,
            "frequency_relativities": {
                "driver_age": curve(AGES, age_curve(AGES)),
                "power": curve(POWERS, power_curve(POWERS)),
                "vehicle_age": curve(VEHICLE_AGES, vehicle_age_curve(VEHICLE_AGES)),
                "fuel": FUELS,
                "usage": USAGES,
                "colour": dict.fromkeys(COLOURS, 1.0),
                "postcode": curve(np.asarray(self.places["level"]), self.places["relativity"]),
            },
            "frequency_pair": pair if self.has_pair else None,
            "severity_relativities": {"power": curve(POWERS, cost_curve(POWERS))},
        }

    def _part(self, first: int, size: int) -> dict[str, Columns]:
        random = np.random.default_rng([self.seed, 1 + first])
        age = 18 + np.floor(73 * random.beta(1.6, 2.6, size)).astype(np.int64)
        # Older drivers have stronger cars, so one-way tables mislead.
        power = np.clip(np.round(random.lognormal(4.3 + 0.004 * age, 0.28)), POWERS[0], POWERS[-1]).astype(np.int64)
        vehicle_age = np.minimum(random.gamma(2, 3.5, size), VEHICLE_AGES[-1]).astype(np.int64)
        fuel, usage = random.choice(3, size, p=[0.5, 0.4, 0.1]), random.choice(3, size, p=[0.5, 0.38, 0.12])
        place = random.choice(self.place_count, size, p=self.places["share"])
        exposure = np.where(random.random(size) < 0.8, 1, np.round(random.uniform(0.05, 1, size), 3))

        frequency = BASE_FREQUENCY * age_curve(age) * power_curve(power) * vehicle_age_curve(vehicle_age)
        frequency *= (
            np.array([*FUELS.values()])[fuel] * np.array([*USAGES.values()])[usage] * self.places["relativity"][place]
        )
        frequency *= np.where(self.has_pair & (age < YOUNG_UNDER) & (fuel == 1), YOUNG_DIESEL, 1)
        claimant = np.repeat(np.arange(size), random.poisson(frequency * exposure))
        amount = random.gamma(COST_SHAPE, BASE_COST * cost_curve(power[claimant]) / COST_SHAPE)

        policies = {
            "contract_id": identifiers("C", first + 1 + np.arange(size)),
            "year": np.full(size, YEAR),
            "exposure": exposure,
            "premium": np.round(280 * (power / 90) ** 0.5 * np.where(age < 25, 1.5, 1), 2),
            "driver_age": age,
            "power": power,
            "vehicle_age": vehicle_age,
            "fuel": labels(FUELS, fuel),
            "usage": labels(USAGES, usage),
            "colour": labels(COLOURS, random.integers(len(COLOURS), size=size)),
            "postcode": self.places["level"].take(place),
            "true_frequency": frequency,
        }
        for number, name in enumerate(self.factors[len(FACTORS) :]):
            drawn = random.integers(5 if number % 2 else 100, size=size)
            policies[name] = labels("ABCDE", drawn) if number % 2 else drawn
        claims = {
            "claim_id": identifiers(f"S{first // CONTRACTS_PER_PART}-", 1 + np.arange(len(claimant))),
            "contract_id": policies["contract_id"].take(claimant),
            "occurrence_year": np.full(len(claimant), YEAR),
            "amount": np.round(amount, 2),
        }
        return {"policies": policies, "claims": claims}
