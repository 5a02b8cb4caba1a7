"""Prospects that are none of a file's own test quotes. The warehouse's `quote` gives their right prices."""

import numpy as np
import pandas as pd
import pytest

import ratehouse
from tests import revised_books

FIGURES = ["vehicles", "prior_frequency", "coefficient", "frequency", "pure_premium", "commercial_premium"]
FIGURES += ["total_premium", "selected_premium", "bill_premium"]


def of_revised(count=300):
    """Raw columns in their own types, fleets of two groups, and past years with and without levels."""
    random = np.random.default_rng(8)
    risks = revised_books.contracts(count).drop(columns=["risk", "opened"])
    risks["effective_date"] = pd.Timestamp("2024-01-01") + pd.to_timedelta(random.integers(0, 800, count), "D")
    risks.loc[::7, "born"] = risks.effective_date[::7] - pd.DateOffset(years=20)
    for name in ("born", "second_born", "effective_date"):
        risks[name] = risks[name].dt.date.where(risks[name].notna(), None)
    risks["vehicles"] = random.integers(1, 9, count)
    more = risks[::5].assign(zone="rural", surcharge=0.1)
    past = risks[::3].drop(columns=["vehicles", "effective_date"]).assign(coverage="damage", year=2024, exposure=2.5)
    past["claim_count"] = random.poisson(1, len(past))
    earlier = past[::2][["contract_id", "coverage", "exposure", "claim_count"]].assign(year=2023)
    return pd.concat([risks, more, past, earlier, earlier[::2]], ignore_index=True)


def as_rows(frame):
    return [
        {
            name: value if isinstance(value, str | float | int) else str(value)
            for name, value in row.items()
            if pd.notna(value)
        }
        | {"second_born": str(row["second_born"]) if pd.notna(row["second_born"]) else None}
        for row in frame.to_dict("records")
    ]


def assert_priced_as(book, prospects, found):
    key = ["contract_id", "coverage"]
    right, found = (each.sort_values(key) for each in (ratehouse.open(book.path).quote(prospects), found))
    assert found[key].to_numpy().tolist() == right[key].to_numpy().tolist()
    assert found[FIGURES].to_numpy(float) == pytest.approx(right[FIGURES].to_numpy(float), rel=1e-9, nan_ok=True)
