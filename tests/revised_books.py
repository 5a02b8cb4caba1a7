"""A simulated book of three coverages, with raw columns, a tariff in force, edits and targets."""

import re

import numpy as np
import pandas as pd

from tests.books import ROOT, shared, write

FACTORS = ["age", "zone", "power_ratio", "area"]
ZONES = {"city": 1.6, "rural": 0.6, "town": 1.0}
# By coverage, the true frequency, the cost of a claim and today's base premium.
COVERAGES = {"damage": (0.12, 1500, 330), "glass": (0.1, 300, 60), "theft": (0.03, 3000, 150)}
ASSUMPTIONS = {
    "derived_factors": """
        factor,function,column_name,argument
        first_age,years_since,born,
        second_age,years_since,second_born,
        age,least,first_age,second_age
        power_ratio,ratio,power,weight
        area,prefix,postcode,2
    """,
    "factor_rules": "factor,direction\npower_ratio,rising",
    "loadings": """
        safety,fixed_cost,commission,minimum_premium,fee,tax
        0.05,10,0.2,30,4,0.09
    """,
    "surcharges": "column_name,below,surcharge,reason\nfirst_age,20,0.25,novice",
    "current_tariff": """
        coverage,factor,level,relativity
        damage,intercept,,330
        damage,zone,city,1.2
        damage,zone,rural,0.9
        damage,zone,town,1
        glass,intercept,,60
        glass,zone,city,1.2
        glass,zone,rural,0.9
        glass,zone,town,1
    """,
    "tariff_edits": """
        action,coverage,term,from_level,to_level,value,reason
        limit_change,damage,zone,,,0.1,a first step
        cap,,age,,,1.5,keep young drivers
        scale,damage,power_ratio,0.1234,,1.1,"fast cars, by {{ judgement }}"
        scale,damage,zone:age,city:,city:29,0.9,students
        set,theft,area,01,,0.8,a new depot
        cap,,experience,,,1.3,one claim is no pattern
    """,
    "rate_targets": """
        coverage,basis,change
        damage,change,0.03
        glass,hold,
        theft,change,-0.05
    """,
}
SETTINGS = ["max_increase=0.15", "max_decrease=0.1", "limits_apply_to=contract", "interactions=age:zone"]
SETTINGS += ["credibility_method=poisson_gamma", "scale_paths=none", "folds=2", "max_pairs=1"]


def whole_years(born, day):
    """By the calendar, with no part of the product's arithmetic."""
    before = [(on.month, on.day) < (own.month, own.day) for own, on in zip(born, day, strict=True)]
    return day.dt.year - born.dt.year - np.array(before)


def contracts(count=4000):
    random = np.random.default_rng(5)

    def days(first, span):
        return pd.Series(pd.Timestamp(first) + pd.to_timedelta(random.integers(0, span, count), "D"))

    return pd.DataFrame(
        {
            "contract_id": [f"C{number:04}" for number in range(count)],
            "opened": days("2022-01-01", 365),
            "born": days("1950-01-01", 54 * 365),
            "second_born": days("1960-01-01", 44 * 365).where(random.random(count) < 0.3),
            "zone": random.choice(list(ZONES), count, p=[0.25, 0.25, 0.5]),
            "power": random.integers(50, 200, count),
            "weight": random.integers(9, 16, count) * 100,
            "postcode": [f"{area}{n:03}" for n, area in enumerate(random.choice(["01", "13", "59", "75"], count))],
            "risk": random.gamma(1.5, 1 / 1.5, count),
        }
    )


def derived(risks, day):
    """The factors of these contracts on a day of each."""
    first, second = (whole_years(risks[name], day) for name in ("born", "second_born"))
    return risks.assign(
        first_age=first,
        age=np.fmin(first, second).astype(int),
        power_ratio=(risks.power / risks.weight).round(9),
        area=risks.postcode.str[:2],
    )


def renewing():
    """As they renew in 2025."""
    risks = contracts()
    return derived(risks, risks.opened + pd.DateOffset(years=3))


def revised(folder):
    """Each row runs for three years. Its dates are written as a Spanish file has them."""
    folder.mkdir(parents=True, exist_ok=True)
    random, risks, rows, claims = np.random.default_rng(6), contracts(), [], []
    for coverage, (frequency, cost, premium) in COVERAGES.items():
        own = risks if coverage != "theft" else risks[::2]
        by_zone = own.zone.map({"city": 1.2, "rural": 0.9, "town": 1})
        rows.append(own.assign(coverage=coverage, premium=premium * by_zone))
        for year in range(3):
            term = derived(own, start := own.opened + pd.DateOffset(years=year))
            rate = frequency * term.risk * term.zone.map(ZONES) * (0.8 + 2 * np.exp((18 - term.age) / 6))
            counts = random.poisson(rate * np.exp(4 * (term.power_ratio - 0.1)))
            days = start.repeat(counts) + pd.to_timedelta(random.integers(0, 365, counts.sum()), "D")
            amounts = random.gamma(3, cost / 3, counts.sum()).round(2)
            claimed = {"contract_id": own.contract_id.repeat(counts), "occurrence_date": days, "amount": amounts}
            claims.append(pd.DataFrame(claimed).assign(coverage=coverage))
    policies = pd.concat(rows).rename(columns={"opened": "start_date"}).drop(columns="risk")
    policies["end_date"] = policies.start_date + pd.DateOffset(years=3) - pd.Timedelta(days=1)
    policies.to_csv(folder / "policies.csv", index=False, date_format="%d/%m/%Y")
    pd.concat(claims).query("occurrence_date <= '2024-12-31'").to_csv(folder / "claims.csv", index=False)
    flags = ["--policies", folder / "policies.csv", "--claims", folder / "claims.csv", "--factors", ",".join(FACTORS)]
    return [*flags, "--assumptions", write(folder / "assumptions", **ASSUMPTIONS), "--set", *SETTINGS]


def motor(folder):
    """The public book, revised from its premiums as the guide does it."""
    decisions = write(
        folder / "decisions",
        loadings="commission,variable_cost,profit,fixed_cost\n0.15,0.1,0.05,2",
        factor_rules="factor,is_age\ndriver_age,yes\nvehicle_age,yes",
        tariff_edits="""
            action,coverage,term,from_level,to_level,value,reason
            limit_change,,,,,0.2,a first step
            cap,TPL,vehicle_class,,,1.8,few such cars
            cap,,experience,,,1.5,one claim is no pattern
            round,,,,,0.01,printable
        """,
        rate_targets="coverage,basis,change\nTPL,indicated,\nWindscreen,change,0.02\nFire,hold,\n,change,-0.1",
    )
    guide = (ROOT / "docs/guides/revise-a-tariff.md").read_text(encoding="utf-8")
    flags = re.findall(r"(?s)```console\nratehouse build (.*?) -o ", guide)[0].replace("\\\n", "").split()
    return [shared(f"data/{each}") if "/" in each else decisions if each == "decisions" else each for each in flags]
