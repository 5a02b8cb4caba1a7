"""Selections, discounting and diagnostics, and the growth of known claims in the tariff."""

import numpy as np
import pandas as pd
import pytest

import ratehouse
from tests.books import CASES, reference, shared, write

TWO_MEASURES = CASES / "layouts/two_measures.csv"
# Its factors are 2 and 1.5, so 100 and 100 are due in the first year, and 100 in the second.
SIMPLE = "origin,age,paid\n2020,12,100\n2020,24,200\n2020,36,300\n2021,12,100\n2021,24,200\n2022,12,100"


def test_the_public_triangles_get_the_reference_results_through_the_models(modelled):
    models = modelled("case_reserve_trend=0.15", triangles=shared("data/triangles/paid_and_incurred.csv"))
    for measure, expected in reference("paid_and_incurred")["munich_ultimates_quarg_mack"].items():
        found = models.rows(
            "reserves", "ultimate", f"where triangle = 'quarg_mack/{measure}' and method = 'munich' order by origin"
        )
        assert [each for (each,) in found] == pytest.approx(expected, abs=0.001)
    # Berquist and Sherman chose this book because its incurred triangle had run ahead of the paid one.
    verdicts = dict(models.rows("reserving_checks", "test, verdict", "where triangle = 'berquist_sherman/paid'"))
    assert "falling share of incurred" in verdicts["paid_to_incurred"]
    reserves = dict(models.rows("reserve_totals", "method, reserve", "where triangle = 'berquist_sherman/incurred'"))
    assert reserves["berquist_sherman_case"] < 0.6 * reserves["chain_ladder"]


def test_every_method_gives_every_awkward_triangle_a_value_or_a_reason(published):
    methods = published.column("select count(*) from reserve_totals where triangle not like '%/%' group by triangle")
    assert set(methods) == {16}
    assert (
        published.rows("from reserve_totals where not coalesce(isfinite(reserve), note like 'no reserve%', false)")
        == []
    )


def test_the_blends_parts_add_up_and_it_says_what_it_lacks(modelled):
    models = modelled(triangles=TWO_MEASURES)
    ((reserve, to_last_age, note),) = models.rows(
        "reserve_totals", "reserve, reserve_to_last_age, note", "where method = 'blend'"
    )
    parts = models.rows(
        "blend_parts", "sum(weight * reserve), sum(weight * reserve) filter (where part <> 'after_last_age')"
    )
    assert parts == [pytest.approx((reserve, to_last_age))] and "no premium" in note
    # The oldest origin has only its case reserve left to pay.
    assert models.rows(
        "selected_ultimates", "method, reserve", "where triangle = 'motor/paid' and year(origin) = 2019"
    ) == [("blend", 4)]
    assert "paid alone" in modelled(triangles=SIMPLE).rows("reserve_totals", "note", "where method = 'blend'")[0][0]


def test_triangles_of_different_diagonals_are_not_paired(modelled):
    rows = TWO_MEASURES.read_text().replace("2021,24,170,200", "2021,24,170,")
    found = modelled(triangles=rows).rows(
        "reserve_totals", "distinct reserve, note like '%same cells'", "where method = 'munich'"
    )
    assert found == [(None, True)]


def test_the_actuary_selects_a_method_weights_or_an_ultimate(modelled):
    selections = """triangle,origin,method,weight,ultimate,reason
        all/paid,,chain_ladder,,,stable
        all/paid,2021,,,333,a large claim
        all/paid,2022,chain_ladder,0.25,,young
        all/paid,2022,bornhuetter_ferguson,0.75,,young"""
    rows = SIMPLE.replace("\n", ",1000\n").replace("paid,1000", "paid,premium") + ",1000"
    models = modelled("prior_loss_ratio=0.6", triangles=rows, assumptions={"reserve_selections": selections})
    assert models.rows("selected_ultimates", "method, round(ultimate, 6), reason", "order by origin") == [
        ("chain_ladder", 300, "stable"),
        ("given", 333, "a large claim"),
        ("weighted", 0.25 * 300 + 0.75 * (100 + 600 * 2 / 3), "young"),
    ]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("all/paid,1999,chain_ladder,,", "is not a triangle, or an origin"),
        ("all/paid,,munich,,", "has no result"),
        ("all/paid,,chain_ladder,0.5,", "must add up to 1"),
        ("all/paid,,,,5", "needs its origin"),
    ],
)
def test_a_selection_that_cannot_hold_is_refused(run, tmp_path, row, message):
    folder = write(tmp_path / "given", reserve_selections=f"triangle,origin,method,weight,ultimate,reason\n{row},why")
    assert message in run(
        "check", "--triangles", write(tmp_path, t=SIMPLE) / "t.csv", "--assumptions", folder, status=2
    )


def test_payments_are_discounted_from_the_middle_of_their_periods(modelled):
    models = modelled(triangles=SIMPLE, assumptions={"yield_curve": "years,rate\n1,0.02\n2,0.04"})
    values = [200 / 1.02**0.5, 100 / 1.03**1.5]
    assert models.rows("future_payments", "amount, present_value", "order by period_end") == [
        pytest.approx((200, values[0])),
        pytest.approx((100, values[1])),
    ]
    duration = (0.5 * values[0] + 1.5 * values[1]) / sum(values)
    assert models.rows("discounted_reserves", "reserve, discounted_reserve, duration") == [
        pytest.approx((300, sum(values), duration))
    ]
    assert modelled(triangles=SIMPLE).rows(
        "discounted_reserves", "round(discounted_reserve, 6), note like 'no yield%'"
    ) == [(300, True)]


def test_a_roll_forward_starts_from_the_date_that_is_set(modelled):
    models = modelled("earlier_valuation_date=2020-12-31", triangles=TWO_MEASURES)
    columns = "year(any_value(earlier_valuation_date)), sum(earlier_ultimate), sum(actual), sum(ultimate)"
    assert models.rows("reserve_roll_forward", columns, "where triangle = 'motor/paid'") == [
        pytest.approx((2020, 180 + 120 * 1.8, 760 - 300, 760 + 208.4696))
    ]


def test_a_loss_run_gives_closed_counts_and_the_diagnostics(modelled):
    models = modelled(claims=CASES / "extracts/loss_run.csv")
    columns = "age, round(paid_to_incurred, 4), round(closure_rate, 4), average_case_reserve"
    assert models.rows("reserving_diagnostics", columns, "where year(origin) = 2021 order by age") == [
        (12, 0.4286, 0.5, 800),
        (24, 0.6667, 0.3333, 350),
        (36, 1, 1, None),
    ]


def test_no_ratio_drifts_on_the_demo_whose_handling_never_changes(demo):
    drifts = demo.column(
        "select passed from reserving_checks where test like '%rate' or test like 'paid%' or test like 'average%'"
    )
    assert len(drifts) >= 6 and all(drifts)


def test_a_selection_on_a_triangle_of_the_claims_reaches_the_tariff(modelled):
    selections = "triangle,origin,ultimate,reason\nall/reported_count,2022,3,one more is known"
    claims = "contract_id,occurrence_date,report_date,amount\nA,2022-02-02,2022-03-03,5\nA,2022-04-04,2022-12-05,5"
    models = modelled(
        policies="contract_id,year\nA,2022", claims=claims, assumptions={"reserve_selections": selections}
    )
    assert models.rows("contract_years", "claim_count, ultimate_count") == [(2, 3)]


def under_reserved(count=6000):
    """A simulated book whose case reserves are 20% low until a claim settles, after 18 months on average."""
    draw, end = np.random.default_rng(1), pd.Timestamp("2023-12-31")
    claims = pd.DataFrame({"claim_id": range(count), "contract_id": "A", "cost": draw.gamma(2, 500, count)})
    claims["occurrence_date"] = pd.Timestamp("2016-01-01") + pd.to_timedelta(draw.integers(0, 2922, count), "D")
    claims["report_date"] = claims.occurrence_date + pd.to_timedelta(draw.exponential(30, count).astype(int), "D")
    claims["settled"] = claims.report_date + pd.to_timedelta(draw.exponential(540, count).astype(int), "D")
    known = claims[claims.report_date <= end]
    opened = known[["claim_id"]].assign(movement_date=known.report_date, paid=0, reserve_change=0.8 * known.cost)
    closed = known[["claim_id"]].assign(movement_date=known.settled, paid=known.cost, reserve_change=-0.8 * known.cost)
    inputs = {
        "policies": pd.DataFrame({"contract_id": "A", "year": range(2016, 2024), "vehicle_count": 5000}),
        "claims": known.assign(amount=known.cost * np.where(known.settled <= end, 1, 0.8)),
        "movements": pd.concat([opened, closed[known.settled <= end]], ignore_index=True),
    }
    return inputs, claims.cost


def test_the_growth_of_known_claims_brings_the_cost_back_to_the_truth(modelled):
    inputs, costs = under_reserved()
    threshold = {"large_loss_thresholds": "coverage,threshold\nall,5000"}
    (developed,), (plain,) = (
        modelled(*settings, assumptions=threshold, **inputs).rows("contract_years", "sum(ultimate_cost)")[0]
        for settings in ([], ["develop_known_claims=false"])
    )
    # The claims' own total is known, so only the forecast errs: by far less than the 1.6% error of 6,000 claims.
    assert developed == pytest.approx(costs.sum(), rel=0.008) and plain < 0.97 * costs.sum()


def test_payments_that_are_not_the_whole_cost_do_not_pass_for_growth(modelled):
    inputs, _ = under_reserved(600)
    inputs["movements"] = inputs["movements"].query("paid > 0").drop(columns="reserve_change")
    assert modelled(**inputs).rows("year_development", "distinct growth_factor") == [(1,)]


@pytest.mark.slow
def test_triangles_past_one_batch_all_get_their_reserves():
    one = pd.read_csv(TWO_MEASURES)
    many = one.merge(pd.DataFrame({"copy": range(13_000)}), how="cross")
    book = ratehouse.build(triangles=many, settings={"triangle_columns": "copy", "bootstrap_draws": 0}, only="reserves")
    totals = book.sql(
        "select count(*), min(reserve), max(reserve) from reserve_totals where method = 'chain_ladder' "
        "and triangle like '%paid'"
    )
    assert totals.iloc[0].tolist() == pytest.approx([13_000, 208.4696, 208.4696])
    assert book.sql("select count(reserve) from reserve_totals where method = 'munich'").iloc[0, 0] == 26_000
