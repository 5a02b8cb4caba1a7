"""The accuracy that the README quotes is what the code gives today."""

import json
import re

import pandas as pd
import pytest
from sklearn.metrics import mean_poisson_deviance

import ratehouse
from tests.books import ROOT, shared

BOOKS = [
    pytest.param("belgium", marks=pytest.mark.slow),
    *(pytest.param(name, marks=[pytest.mark.slow, pytest.mark.release]) for name in ("game_2015", "french_liability")),
]


def quoted_shares(name):
    (line,) = re.findall(rf"(?m)^\|.*`{name}`.*", (ROOT / "README.md").read_text(encoding="utf-8"))
    return [float(each) for each in re.findall(r"([\d.]+)%", line)]


@pytest.mark.parametrize("name", BOOKS)
def test_the_tariff_explains_what_the_readme_says(name):
    book = shared(f"data/retail/{name}")
    fitting, test = (pd.read_parquet(book / f"{part}.parquet") for part in ("policies", "test"))
    factors = (book / "factors.txt").read_text().strip().split(",")
    places = {path.stem: path for path in book.glob("assumptions/*.csv")}
    tariff = ratehouse.build(fitting, factors=factors, assumptions=places, only="tariff", progress=False)
    rates = tariff.quote(test[factors], unknown_levels="average").prior_frequency
    ours, flat = (
        mean_poisson_deviance(test.claim_count, each * test.exposure)
        for each in (rates, fitting.claim_count.sum() / fitting.exposure.sum())
    )
    assert 100 * (1 - ours / flat) == pytest.approx(quoted_shares(name)[0], abs=0.01)


def test_the_readme_repeats_the_benchmarks():
    results = json.loads((ROOT / "benchmarks/results.json").read_text(encoding="utf-8"))
    rows = [each["cells"] for own in results.values() for each in own if each["table"] == "accuracy"]
    measured = {
        name.strip("`"): [float(cell[:-1]) for cell in cells if cell.endswith("%")]
        for name, target, *cells in rows
        if target == "frequency"
    }
    assert len(measured) == len(BOOKS)
    assert {name: pytest.approx(quoted_shares(name), abs=0.0051) for name in measured} == measured
