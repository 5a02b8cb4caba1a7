"""Simulated private motor books, and a reading of `rate_tables` that shares no code with the product."""

import numpy as np
import pandas as pd

from benchmarks import surfaces
from tests.books import ratehouse, write

FACTORS = ["driver_age", "power", "vehicle_age", "fuel", "usage", "colour", "postcode"]
TRIPLED_FACTORS = ["age", "power", "vehicle_age", "use"]
# The bands that release 0.1.0 (format 1) finds on the ruled book.
AGE_BANDS = ["18 to 26", "27 to 32", "33 to 38", "39 to 43", "44 to 49", "50 to 56", "57 to 65", "66 to 90"]
POWER_BANDS = ["40 to 63", "64 to 72", "73 to 80", "81 to 88", "89 to 97", "98 to 107", "108 to 123", "124 to 220"]


def private(folder, contracts=60_000, *flags):
    ratehouse("simulate", "--book", "private", "--contracts", contracts, "--places", 200, *flags, "-o", folder)
    inputs = [each for name in ("policies", "claims") for each in (f"--{name}", folder / f"{name}.parquet")]
    return [
        *inputs,
        "--assumptions",
        folder / "assumptions",
        "--factors",
        ",".join(FACTORS),
        "--set",
        "scale_paths=none",
    ]


def ruled(folder):
    """Every kind of rule at once. The direction of vehicle_age goes against the data."""
    flags = private(folder, 15_000)
    policies = pd.read_parquet(folder / "policies.parquet")
    policies["driver_age"] = policies.driver_age.astype("Int64").mask(policies.index % 40 == 0)
    policies.loc[policies.index % 500 == 1, "postcode"] = "abroad"
    policies.to_parquet(folder / "policies.parquet", index=False)
    write(
        folder / "assumptions",
        factor_rules="""
            factor,target,direction,role
            driver_age,,falling,
            vehicle_age,frequency,rising,
            usage,,,control
            year,,,control
        """,
        level_groups="factor,value,level\ncolour,white,plain\ncolour,grey,plain",
        relativity_overrides=f"""
            coverage,target,factor,level,relativity,reason
            all,frequency,colour,red,1.5,marketing
            all,frequency,postcode,P000007,2,floods
            all,frequency,power,{POWER_BANDS[-1]},3,sports cars
        """,
        current_tariff="coverage,factor,level,relativity\nall,intercept,,100\nall,driver_age,unknown,1\n"
        + "\n".join(f"all,driver_age,{band},{number}" for number, band in enumerate(AGE_BANDS, 1)),
    )
    return [*flags, "folds=3", "interactions=driver_age:fuel,fuel:colour", "max_pairs=3"]


def tripled(folder):
    """Young drivers of fast cars claim more, but only on business."""
    folder.mkdir(exist_ok=True)
    risks = surfaces.made_up("triple", 60_000, 1)
    costs = np.random.default_rng(1).gamma(2 * risks.claim_count, 500)
    risks.drop(columns="true_frequency").assign(claim_amount=costs).to_parquet(folder / "policies.parquet")
    flags = ["--policies", folder / "policies.parquet", "--factors", ",".join(TRIPLED_FACTORS)]
    return [*flags, "--set", "tariff_detail=5", "folds=2", "scale_paths=none"]


def product_of_rows(book, risks, target, coverage="all"):
    """For each risk, the product of the one row that it matches in each term. The target may be `selected`."""

    def matches(table, side):
        if table[f"{side}factor"].isna().all():
            return np.ones((len(risks), len(table)), dtype=bool)
        values = risks[table[f"{side}factor"].iloc[0]]
        numbers = pd.to_numeric(values, errors="coerce").to_numpy(float, na_value=np.nan)[:, None]
        lower, upper = (table[f"{side}{end}_bound"].to_numpy() for end in ("lower", "upper"))
        by_name = values.astype(str).to_numpy(object)[:, None] == table[f"{side}level"].to_numpy(object)
        by_number = (numbers >= np.nan_to_num(lower, nan=-np.inf)) & (numbers < np.nan_to_num(upper, nan=np.inf))
        return np.where(np.isnan(lower) & np.isnan(upper), by_name, by_number)

    product, rates = (
        np.ones(len(risks)),
        book.frame(
            "select *, 'selected' as target from selected_rates" if target == "selected" else "from rate_tables"
        ),
    )
    for term, table in rates[(rates.target == target) & (rates.coverage == coverage)].groupby("term"):
        matched = matches(table, "") & matches(table, "second_")
        if "third_factor" in table:
            matched &= matches(table, "third_")
        assert (matched.sum(axis=1) == 1).all(), term
        product *= table.relativity.to_numpy()[matched.argmax(axis=1)]
    return product
