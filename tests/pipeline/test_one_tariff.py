"""One suite of test quotes, for every way of pricing. The right prices are products of rows of `rate_tables`."""

import io
import json

import numpy as np
import pandas as pd
import pytest

import ratehouse
from ratehouse.presentations.exports import quoting_sheet
from ratehouse.warehouse.quoting import prices
from tests.private_books import FACTORS, product_of_rows
from tests.workbooks import calculated, typed_into

USUAL = dict(zip(FACTORS, ["40", "90", "5", "diesel", "private", "red", "P000001"], strict=True))
# A factor, what is given for it, and what that stands for.
SPELLINGS = [
    ("driver_age", "5", "18"),
    ("driver_age", "140", "90"),
    ("driver_age", "24.0", "24"),
    ("driver_age", "024", "24"),
    ("driver_age", "unknown", "unknown"),
    ("driver_age", "", "unknown"),
    ("power", "1e2", "100"),
    ("vehicle_age", "-1", "0"),
    ("colour", "white", "plain"),
    ("colour", "plain", "plain"),
    ("postcode", "abroad", "abroad"),
    ("postcode", "P000007", "P000007"),
    ("usage", "never seen", "private"),
]


@pytest.fixture
def suite(ruled):
    """The risks as they are given, with the `right` frequency and cost of a claim."""
    cases = list(SPELLINGS)
    for factor, level, bound in ruled.rows("""
        select factor, level, lower_bound from rate_tables
        where factor in ('driver_age', 'power', 'vehicle_age') and second_factor is null and lower_bound is not null
            and target = 'frequency' and position % 3 = 0
        order by all
    """):
        on, below = f"{bound:g}", f"{bound - 0.001:.3f}"
        cases += [(factor, on, on), (factor, below, below), (factor, repr(bound - 2e-14), on), (factor, level, on)]
    given, meant = (pd.DataFrame([USUAL | {case[0]: case[side]} for case in cases]) for side in (1, 2))
    assert len(given) > 40
    return given, np.column_stack([product_of_rows(ruled, meant, target) for target in ("frequency", "severity")])


def frequency_and_cost(quotes):
    return np.column_stack([quotes.prior_frequency, quotes.pure_premium / quotes.prior_frequency])


def test_the_stored_macro(suite, ruled):
    risks, right = suite
    lines = [
        {"contract_id": f"{number:03}", "levels": {factor: value or "unknown" for factor, value in levels.items()}}
        for number, levels in enumerate(risks.to_dict("records"))
    ]
    quotes = ratehouse.open(ruled.path).sql("from quote(?) order by contract_id", [json.dumps(lines)])
    assert frequency_and_cost(quotes) == pytest.approx(right, rel=1e-10)


@pytest.mark.parametrize("batch_cells", [prices.BATCH_CELLS, 150])
def test_a_file_whole_and_in_batches(batch_cells, suite, ruled, run, tmp_path, monkeypatch):
    risks, right = suite
    monkeypatch.setattr(prices, "BATCH_CELLS", batch_cells)
    risks.assign(contract_id=[f"c{number:03}" for number in risks.index]).to_csv(tmp_path / "a.csv", index=False)
    printed = run("quote", ruled.path, "--file", tmp_path / "a.csv", "--format", "csv")
    assert frequency_and_cost(pd.read_csv(io.StringIO(printed))) == pytest.approx(right, rel=1e-10)


def test_a_batch_never_parts_a_contract_from_its_past(demo, monkeypatch):
    fleet = {"coverage": "glass", "zone": "city", "activity": "haulage", "vehicle_class": "van", "vehicles": 3}
    past = [{"coverage": "glass", "year": year, "exposure": 3, "claim_count": 2} for year in (2023, 2024, 2025)]
    lines = pd.DataFrame([line | {"contract_id": name} for line in [fleet, *past] for name in "abc"])
    monkeypatch.setattr(prices, "BATCH_CELLS", 120)
    quotes = ratehouse.open(demo.path).quote(lines)
    request = [{"coverage": "glass", "vehicles": 3, "levels": {name: fleet[name] for name in list(fleet)[1:4]}}, *past]
    assert quotes.total_premium.tolist() == pytest.approx(
        [demo.value("select total_premium from quote(?)", json.dumps(request))] * 3
    )


def test_monitoring(suite, ruled, monitor):
    """Each risk is a year of its own, since the tables have no row for a risk."""
    risks, right = suite
    later = risks.assign(year=2026 + risks.index, exposure=1.0, claim_count=1, claim_amount=100.0)
    (levels,) = monitor(ruled.path, later, None, "levels")
    years = levels[levels.cut == "year"].sort_values("level")
    assert years.expected_count.to_numpy() == pytest.approx(right[:, 0], rel=1e-10)


def test_the_workbook(suite, ruled, run, tmp_path, monkeypatch):
    risks, right = suite
    monkeypatch.setattr(quoting_sheet, "GROUPS", len(risks))
    run("export", ruled.path, "-o", path := tmp_path / "tariff.xlsx")
    rows = risks.replace("", "unknown").assign(vehicles=1).to_numpy()
    typed_into(path, {f"{'ABCDEFGH'[column]}{8 + row}": value for (row, column), value in np.ndenumerate(rows)})
    relativities = [row[9:11] for row in calculated(path)["Quote"].iter_rows(8, 7 + len(risks), values_only=True)]
    bases = ruled.column("select relativity from rate_tables where term = 'base' order by target")
    assert np.array(relativities) * bases == pytest.approx(right, rel=1e-9)
