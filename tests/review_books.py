"""A made-up book for the rate indication, and simulated ones for monitoring."""

import numpy as np
import pandas as pd

from tests.awkward_books import write_rows
from tests.books import write

ZONES = {"city": 1.4, "town": 1.0, "country": 0.7}
COSTS = {2021: [500] * 100 + [5000], 2022: [520] * 110, 2023: [600] * 120}


def reviewed(folder):
    """`large` has 1,000 vehicles a year, written on 1 January. Eleven small coverages stand beside it."""
    policies = [
        (f"C{number}", "large", f"{year}-01-01", f"{year}-12-31", (60 + 10 * (number % 9)) * level, number % 2)
        for number in range(1000)
        for year, level in {2021: 1, 2022: 1, 2023: 1.1}.items()
    ]
    claims = [
        (f"C{(7 * number + year) % 1000}", "large", f"{year}-12-01", cost)
        for year, costs in COSTS.items()
        for number, cost in enumerate(costs)
    ]
    for size in range(1, 12):
        for year in (2022, 2023):
            policies += [(f"C{n}", f"small {size:02}", f"{year}-01-01", f"{year}-12-31", 50, n % 2) for n in range(9)]
            claims += [(f"C{n}", f"small {size:02}", f"{year}-06-01", 20 * size + n) for n in range(2)]
    assumptions = write(
        folder / "assumptions",
        rate_changes="effective_date,change\n2022-07-01,10%",
        inflation_indices="index_name,year,value\ncost,2021,100\ncost,2022,105\ncost,2023,110.25",
        large_loss_thresholds="coverage,threshold\nlarge,2205",
        loadings="fixed_cost,variable_cost,commission,profit,safety,minimum_premium\n5,0.1,0.1,0.05,0.02,20",
    )
    header = ["contract_id", "coverage", "start_date", "end_date", "premium", "side"]
    return [
        *("--policies", write_rows(folder / "policies.csv", header, policies)),
        *("--claims", write_rows(folder / "claims.csv", [*header[:2], "occurrence_date", "amount"], claims)),
        *("--assumptions", assumptions, "--factors", "side", "--set", "year_weights=20,30,50", "claims_handling=0.08"),
        *(
            "premium_trend=0.01",
            "target_change=0.04",
            "max_increase=0.2",
            "max_decrease=0.1",
            "credibility_method=none",
        ),
    ]


def fleets(seed, years, valuation, contracts=3000, city_shift=1.0, coverage="all"):
    """Simulated fleets whose hidden risk lasts. A tenth are replaced each year. Reports take 90 days on average."""
    random, policies = np.random.default_rng(seed), []
    for year in range(2021, max(years) + 1):
        drawn = pd.DataFrame(
            {
                "contract_id": [f"{year}-{number}" for number in range(contracts)],
                "vehicle_count": np.ceil(random.lognormal(0.5, 0.8, contracts)),
                "zone": random.choice(list(ZONES), contracts, p=[0.35, 0.4, 0.25]),
                "colour": random.choice(list("abcde"), contracts),
                "age": random.integers(20, 70, contracts),
                "risk": random.gamma(3, 1 / 3, contracts),
            }
        )
        book = policies[-1][drawn.columns].mask(pd.Series(random.random(contracts) < 0.1), drawn) if policies else drawn
        policies.append(book.assign(year=year))
    rows = pd.concat(policies, ignore_index=True).query("year in @years").assign(coverage=coverage)
    rows["start_date"], rows["end_date"] = (pd.to_datetime(rows.year.astype(str) + day) for day in ("-01-01", "-12-31"))
    rate = 0.15 * rows.zone.map(ZONES) * np.exp((45 - rows.age) / 60) * np.where(rows.zone == "city", city_shift, 1)

    random = np.random.default_rng([seed, *years])
    claims = rows.loc[rows.index.repeat(random.poisson(rate * rows.risk * rows.vehicle_count))]
    occurred = claims.start_date + pd.to_timedelta(random.integers(0, 365, len(claims)), "D")
    claims = claims[["contract_id", "coverage"]].assign(
        occurrence_date=occurred,
        report_date=occurred + pd.to_timedelta(random.exponential(90, len(claims)).astype(int), "D"),
        amount=(random.lognormal(7, 1, len(claims)) * 1.1 ** (claims.year - 2021)).round(2),
    )
    policies = rows.drop(columns=["risk", "year"]).assign(premium=400 * rows.vehicle_count)
    return policies.reset_index(drop=True), claims[claims.report_date <= valuation].reset_index(drop=True)


def _flags(folder, policies, claims):
    folder.mkdir(parents=True, exist_ok=True)
    policies.to_parquet(folder / "policies.parquet")
    claims.to_parquet(folder / "claims.parquet")
    return ["--policies", folder / "policies.parquet", "--claims", folder / "claims.parquet"]


def fitted_on(folder, policies, claims):
    assumptions = write(
        folder / "assumptions",
        inflation_indices="index_name,year,value\ncost,2021,100\ncost,2022,110\ncost,2023,121",
        large_loss_thresholds="coverage,threshold\n" + "\n".join(f"{name},12000" for name in set(policies.coverage)),
    )
    flags = ["--assumptions", assumptions, "--factors", "zone,colour,age", "--only", "tariff"]
    return [*_flags(folder, policies, claims), *flags]


def in_force(folder):
    return fitted_on(folder, *fleets(1, [2021, 2022, 2023], "2023-12-31", 8000))


def later_records():
    """Nine months on, claims in the city are 30% up. A colour, some ages and a coverage are new."""
    policies, claims = fleets(1, [2024], "2024-09-30", 8000, city_shift=1.3)
    policies.loc[policies.index % 100 == 0, "colour"] = "pink"
    policies["age"] = policies.age.where(policies.index % 50 != 1, 85.5)
    return pd.concat([policies, policies[:10].assign(coverage="theft")], ignore_index=True), claims


def monitored(folder, tariff):
    return [tariff, *_flags(folder, *later_records()), "--against", tariff]
