"""Simulated books whose true frequency is known for every risk."""

from collections.abc import Callable

import numpy as np
import pandas as pd

FACTORS = ["age", "power", "vehicle_age", "score", "zone", "use", "colour"]
ZONES = dict(zip("abcdefghijkl", np.linspace(-0.3, 0.3, 12), strict=True))


def _smooth(risks: pd.DataFrame) -> pd.Series:
    curves = 0.9 * np.exp((18 - risks.age) / 8) + 0.35 * np.log(risks.power / 80) - 0.002 * (risks.vehicle_age - 6) ** 2
    return curves + risks.zone.map(ZONES) + 0.2 * (risks.use == "business")


def _stepped(risks: pd.DataFrame) -> pd.Series:
    ages = 0.7 * (risks.age < 26) + 0.3 * (risks.age >= 68) - 0.3 * (risks.vehicle_age >= 11)
    return ages + 0.4 * (risks.power >= 113) + 0.9 * (risks.score == 62) + 0.3 * (risks.zone > "h")


def _pairs(risks: pd.DataFrame) -> pd.Series:
    young_and_fast = 0.6 * ((risks.age < 30) & (risks.power >= 95))
    return _smooth(risks) + young_and_fast + 0.05 * (risks.vehicle_age - 8) * (risks.use == "business")


def _triple(risks: pd.DataFrame) -> pd.Series:
    return _smooth(risks) + 0.8 * ((risks.age < 40) & (risks.power >= 80) & (risks.use == "business"))


SURFACES: dict[str, Callable[[pd.DataFrame], pd.Series]] = {
    "smooth": _smooth,
    "stepped": _stepped,
    "pairs": _pairs,
    "triple": _triple,
    "no signal": lambda risks: 0.0 * risks.age,
}


def made_up(surface: str, size: int, seed: int) -> pd.DataFrame:
    random = np.random.default_rng(seed)
    age = np.clip(18 + random.gamma(3, 9, size), 18, 90).astype(int)
    risks = pd.DataFrame(
        {
            "contract_id": np.arange(size),
            "exposure": np.where(random.random(size) < 0.7, 1, random.uniform(0.1, 1, size).round(2)),
            "age": age,
            "power": random.lognormal(np.log(80), 0.3, size).round(1),
            "vehicle_age": np.minimum(random.gamma(2, 4, size), 25).astype(int),
            "score": np.clip(100 - age + random.normal(10, 12, size), 50, 100).astype(int),
            "zone": random.choice(list(ZONES), size),
            "use": random.choice(["private", "commuting", "business"], size, p=[0.45, 0.3, 0.25]),
            "colour": random.choice(["black", "blue", "green", "grey", "red", "white"], size),
        }
    )
    risks["true_frequency"] = 0.09 * np.exp(SURFACES[surface](risks))
    return risks.assign(claim_count=random.poisson(risks.true_frequency * risks.exposure))
