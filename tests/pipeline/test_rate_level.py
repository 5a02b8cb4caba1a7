"""On-level factors, the indication and renewal limits, against closed forms and hand-worked cases."""

from math import sqrt

import chainladder
import numpy as np
import openpyxl
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.optimize import brentq

from tests.made_up_books import worded
from tests.review_books import COSTS
from tests.workbooks import calculated

YEARLY = "contract_id,year,premium,claim_count,claim_amount\n" + "\n".join(
    f"A,{year},100,1,50" for year in range(2021, 2026)
)


def factors(models, method):
    return dict(models.rows("on_level_factors", "year, factor", f"where method = '{method}'"))


@pytest.mark.parametrize(
    ("months", "shares"),
    # The share of each year's premium that was written after 1 July 2022: areas of triangles.
    [(12, [0, 1 / 8, 7 / 8, 1, 1]), (6, [0, 1 / 4, 1, 1, 1]), (24, [0, 1 / 16, 1 / 2, 15 / 16, 1])],
)
def test_the_parallelogram_has_its_closed_form(modelled, months, shares):
    changes = {"rate_changes": "effective_date,change\n2022-07-01,0.1"}
    found = factors(modelled(f"policy_term={months}", policies=YEARLY, assumptions=changes), "parallelogram")
    assert found == pytest.approx({2021 + n: 1.1 / (1 + 0.1 * share) for n, share in enumerate(shares)})


def test_the_parallelogram_agrees_with_chainladder(modelled):
    changes = {"2021-04-01": 0.05, "2022-07-01": -0.08, "2022-10-01": 0.12, "2025-02-01": 0.03}
    text = "effective_date,change\n" + "\n".join(f"{day},{change}" for day, change in changes.items())
    found = factors(modelled(policies=YEARLY, assumptions={"rate_changes": text}), "parallelogram")
    theirs = chainladder.parallelogram_olf(
        pd.Series(list(changes.values())), pd.to_datetime(list(changes)), "2021-01-01", "2025-12-31", "Y"
    )
    # It counts days, where the closed form counts equal months.
    assert [found[year] for year in range(2021, 2026)] == pytest.approx(theirs.iloc[:, 0].tolist(), abs=1e-3)


def test_a_row_is_brought_to_level_from_the_start_of_its_term(modelled):
    """A's second row is a change within a term that began before the rise, and its third is the renewal."""
    policies = """
        contract_id,start_date,end_date,premium
        A,2022-04-01,2022-09-30,365
        A,2022-10-01,2023-03-31,730
        A,2023-04-01,2023-12-31,365
        B,2022-07-01,2023-06-30,365
    """
    transactions = """
        contract_id,transaction_type,start_date,end_date,written_premium
        A,new,2022-04-01,2023-03-31,365
        A,endorsement,2022-10-01,2023-03-31,182
        A,renewal,2023-04-01,2023-12-31,275
        B,new,2022-07-01,2023-06-30,365
    """
    changes = {"rate_changes": "effective_date,change,coverage\n2022-07-01,0.5,\n2022-07-01,0.1,all"}
    before, after = {2022: 183 + 2 * 92, 2023: 2 * 90}, {2022: 184, 2023: 275 + 181}
    expected = {year: (1.1 * before[year] + after[year]) / (before[year] + after[year]) for year in before}
    for rows in (policies, transactions):
        assert factors(modelled(policies=rows, assumptions=changes), "policy_dates") == pytest.approx(expected)


def test_six_month_terms_are_recognised_and_a_cut_year_ends_at_the_valuation(modelled):
    policies = "start_date,end_date,premium\n2022-01-01,2022-06-30,100\n2022-07-01,2022-12-31,100"
    changes = {"rate_changes": "effective_date,change\n2022-07-01,0.1"}
    models = modelled("valuation_date=2022-09-30", policies=policies, assumptions=changes)
    assert factors(models, "parallelogram") == pytest.approx({2022: 1.1 / (1 + 0.1 * (0.25**2 / 2 / 0.5) / 0.75)})


def by_hand(premium_trend=0.01):
    """The indication of `large`. Rates start in January 2024, so the average accident is on 1 January 2025."""
    premium, years = 1.1 * sum(60 + 10 * (number % 9) for number in range(1000)), np.array([3.5, 2.5, 1.5])
    capped = np.array([100 * 500 + 2000, 110 * 520, 120 * 600])
    excess_load = 1 + 3000 * 1.1025 / (capped @ [1.1025, 1.05, 1])
    premiums = premium * (1 + premium_trend) ** years
    loss_ratio = capped * 1.05**years * excess_load * 1.08 / premiums @ [0.2, 0.3, 0.5]
    indicated = (loss_ratio + 5 * 3000 / premiums.sum()) / 0.75 - 1
    z = sqrt(sum(map(len, COSTS.values())) / 1082)
    return {
        "on_level_premium": 3 * premium,
        "projected_cost": loss_ratio * premiums.sum(),
        "indicated_change": indicated,
        "credibility": z,
        "weighted_change": z * indicated + (1 - z) * ((1.05 / (1 + premium_trend)) ** 1.5 - 1),
    }


def test_the_indication_is_the_hand_worked_one_by_both_methods(reviewed):
    found = reviewed.frame("from rate_indications where coverage = 'large'").iloc[0]
    assert found[list(by_hand())].to_dict() == pytest.approx(by_hand())
    assert found.indicated_average_premium / found.current_average_premium - 1 == pytest.approx(found.indicated_change)


@pytest.mark.parametrize("name", ["reviewed", "demo", "tuned"])
def test_the_bridge_adds_up_and_leaves_nothing_unexplained(name, request):
    book = request.getfixturevalue(name)
    assert book.mapping("select coverage, sum(change) from indication_bridge group by all") == pytest.approx(
        book.mapping("select coverage, rate_change from tariff_summary")
    )
    # The last line is a difference, so it would hide a missing step. Hardly a vehicle here is at its minimum.
    rest = "select max(abs(change)) from indication_bridge where step = 11 and coverage not like 'small%'"
    assert book.value(rest) < 1e-3


def test_trends_are_those_of_weighted_least_squares(demo):
    years = demo.frame("from indication_years where coverage = 'glass' order by year")
    fit = sm.WLS(np.log(years.on_level_premium / years.exposure), sm.add_constant(years.year), years.exposure).fit()
    query = "select annual_trend, lower_bound, upper_bound from rate_trends where coverage = 'glass' and measure = ?"
    assert demo.row(query, "average_premium") == pytest.approx(
        np.expm1([fit.params.year, *fit.conf_int().loc["year"]]), rel=1e-3
    )
    # The simulated costs grow by 4% a year, and the frequency does not move.
    for measure, truth in (("severity", 0.04), ("frequency", 0)):
        _, lower, upper = demo.row(query, measure)
        assert lower < truth < upper < lower + 0.1
    assert demo.value("select max(assumed_trend) from rate_trends") == pytest.approx(0.04, abs=1e-5)


def test_the_target_is_met_after_the_limits(reviewed):
    rows = reviewed.frame("from tariff_contracts")

    def renewed(factor):
        return (factor * rows.commercial_premium).clip(20).clip(0.9 * rows.current_premium, 1.2 * rows.current_premium)

    factor = brentq(lambda factor: renewed(factor).sum() / rows.current_premium.sum() - 1.04, 0, 10)
    assert rows.renewal_premium.tolist() == pytest.approx(renewed(factor).tolist())
    assert set(rows.renewal_limit.dropna()) == {"max_increase", "max_decrease"}
    assert "Renewal premiums move by +4.0%" in reviewed.summary


def test_without_a_target_or_limits_the_renewal_premium_is_the_commercial_one(demo):
    assert demo.value("select max(abs(renewal_premium - commercial_premium)) from tariff_contracts") < 1e-6


def test_a_target_out_of_reach_says_what_can_be_reached(modelled):
    models = modelled("target_change=-0.5", policies=YEARLY, assumptions={"loadings": "minimum_premium\n80"})
    assert "at its minimum premium, the change is -20.0%" in worded(models, "renewal_level", "problem")[0].message
    models = modelled("target_change=0.2", "max_increase=0.1", policies=YEARLY)
    assert "is above max_increase" in worded(models, "assumption_checks", "problem")[0].message


def test_a_claim_counts_only_where_its_premium_is_known(modelled):
    models = modelled(policies=YEARLY + "\nB,2025,,1,5000")
    assert models.rows("rate_indications", "indicated_change") == [(pytest.approx(-0.5),)]
    assert models.rows("indication_years", "sum(exposure_without_premium)") == [(1,)]


def test_without_premium_the_tables_are_empty_and_the_summary_says_why(published):
    tables = ["on_level_factors", "indication_years", "rate_indications", "indication_bridge", "rate_trends"]
    assert [published.value(f"select count(*) from {name}") for name in tables] == [0] * 5
    assert "no rate indication" in " ".join(published.summary.split())


@pytest.mark.parametrize("premium_trend", [0.01, 0.03])
def test_the_workbook_works_the_indication_out(reviewed, run, tmp_path, premium_trend):
    run("export", reviewed.path, "-o", tmp_path / "tariff.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "tariff.xlsx")
    next(row for row in workbook["Indication"] if row[0].value == "Premium trend, a year")[1].value = premium_trend
    workbook.save(tmp_path / "tariff.xlsx")
    lines = [row[:2] for row in calculated(tmp_path / "tariff.xlsx")["Indication"].iter_rows(values_only=True)]
    small = reviewed.column("select weighted_change from rate_indications where coverage <> 'large' order by coverage")
    assert [value for label, value in lines if label == "Weighted change"] == pytest.approx(
        [by_hand(premium_trend)["weighted_change"], *small]
    )
