"""Merged steps and tables of three factors, on simulated books, through every way of pricing."""

import numpy as np
import pytest

import ratehouse
from benchmarks.surfaces import FACTORS, made_up
from ratehouse.presentations.exports import quoting_sheet
from tests import private_books
from tests.private_books import TRIPLED_FACTORS, product_of_rows
from tests.production.engines import on_sqlite
from tests.production.test_tariff_file import in_javascript
from tests.workbooks import calculated, typed_into

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def tripled(built):
    return built("tripled", private_books.tripled)


@pytest.fixture(scope="module")
def risks():
    return made_up("triple", 24, 2)[TRIPLED_FACTORS]


def test_a_triple_is_found_and_gains_out_of_fold(tripled, risks):
    corners = risks[:8].assign(
        age=[30, 55] * 4, power=[110, 110, 60, 60] * 2, vehicle_age=5, use=["business"] * 4 + ["private"] * 4
    )
    rates = ratehouse.open(tripled.path).quote(corners).prior_frequency
    # No product of pairs has any of this contrast. The truth has 0.8.
    assert 0.4 < np.log(rates) @ [1, -1, -1, 1, -1, 1, 1, -1] < 1
    assert tripled.value("select arg_max(term, gain) from term_gains where kind = 'triple'") == "age:power:use"
    assert tripled.value("select deviance_gap from tariff_details where target = 'frequency' and detail = 4") > 0


def test_the_details_describe_the_tariff_and_the_report_draws_them(tripled, run, tmp_path):
    own = "where target = 'frequency' and"
    assert tripled.row(f"select detail, rate_rows, deviance from tariff_details {own} selected") == (
        5,
        tripled.value("select count(*) from rate_tables where target = 'frequency'"),
        pytest.approx(tripled.value(f"select deviance from model_validation {own} model = 'poisson_smooth'")),
    )
    run("report", tripled.path, "-o", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "accuracy against the size of the tables" in page and "Frequency by age and power and use" in page


def test_quotes_monitoring_and_the_workbook_multiply_a_triple(tripled, risks, monitor, run, tmp_path, monkeypatch):
    right = product_of_rows(tripled, risks, "frequency")
    assert ratehouse.open(tripled.path).quote(risks).prior_frequency.to_numpy() == pytest.approx(right, rel=1e-10)

    later = risks.assign(year=2026 + risks.index, exposure=1.0, claim_count=1, claim_amount=100.0)
    (levels,) = monitor(tripled.path, later, None, "levels")
    assert levels[levels.cut == "year"].sort_values("level").expected_count.to_numpy() == pytest.approx(right)

    monkeypatch.setattr(quoting_sheet, "GROUPS", len(risks))
    run("export", tripled.path, "-o", path := tmp_path / "tariff.xlsx")
    rows = risks.assign(vehicles=1).to_numpy()
    typed_into(path, {f"{'ABCDE'[column]}{8 + row}": value for (row, column), value in np.ndenumerate(rows)})
    relativities = [row[6] for row in calculated(path)["Quote"].iter_rows(8, 7 + len(risks), values_only=True)]
    base = tripled.value("select relativity from rate_tables where term = 'base' and target = 'frequency'")
    assert np.array(relativities) * base == pytest.approx(right, rel=1e-9)


def test_no_two_neighbouring_rows_of_a_curve_are_equal(tripled):
    rows = tripled.frame("from rate_tables where term = 'age' and target = 'frequency' order by position")
    assert 10 < len(rows) < tripled.value("select count(distinct level) from factor_levels where factor = 'age'")
    assert np.diff(rows.relativity).all()


def frequency_rates(models):
    return models.connection.sql(f"from {models.ref('rate_tables')} where target = 'frequency'").df()


def test_the_least_detail_has_one_way_tables_and_the_usual_one_no_triple(modelled):
    policies = made_up("triple", 30_000, 3).drop(columns="true_frequency")
    least, usual = (
        frequency_rates(modelled("folds=2", *each, factors=",".join(TRIPLED_FACTORS), policies=policies))
        for each in (["tariff_detail=1"], [])
    )
    assert least.second_factor.isna().all() and usual.second_factor.notna().any() and usual.third_factor.isna().all()
    assert len(least) < 60 < len(usual)


def test_an_override_names_any_range_of_a_number(modelled):
    """So one that names a step of an earlier tariff still holds, wherever the steps now fall."""
    override = "coverage,target,factor,level,relativity,reason\nall,frequency,age,71 to 77,1.7,market"
    policies = made_up("smooth", 8000, 4).drop(columns="true_frequency")
    models = modelled("folds=2", factors="age,use", policies=policies, assumptions={"relativity_overrides": override})
    row = frequency_rates(models).set_index(["term", "level"]).loc["age", "71 to 77"]
    assert (row.lower_bound, row.upper_bound, row.relativity) == (71, 78, pytest.approx(1.7))


def test_without_a_signal_every_price_is_within_5_percent_of_flat(modelled):
    policies = made_up("no signal", 20_000, 5).drop(columns="true_frequency")
    models = modelled("folds=2", factors=",".join(FACTORS), policies=policies)
    flat = policies.claim_count.sum() / policies.exposure.sum()
    assert models.rows("tariff_cells", "min(frequency), max(frequency)") == [pytest.approx((flat, flat), rel=0.05)]


def test_a_triple_travels_to_javascript_and_to_sql(tripled, risks, tmp_path):
    book = ratehouse.open(tripled.path)
    book.export(tmp_path / "tariff.json")
    book.export(tmp_path / "tariff.sql", dialect="sqlite")
    prices, failed = on_sqlite((tmp_path / "tariff.sql").read_text(), risks)
    assert failed.empty and in_javascript(tmp_path / "tariff.json").returncode == 0
    right = product_of_rows(tripled, risks, "frequency")
    assert prices.sort_values("first_row").prior_frequency.to_numpy() == pytest.approx(right, rel=1e-9)
