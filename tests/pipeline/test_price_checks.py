"""A build checks its own prices, and says the unwelcome things."""

import numpy as np
import pandas as pd
import pytest

import ratehouse
from tests.made_up_books import WHOLE_YEARS, alerts, book_of, group, known, notes, worded

# Zone b over zone a, in the tariffs that took severity from the positive costs alone.
WRONG_SEVERITIES = {"nil_claims": 1, "recovered": 1, "refunds": 1, "not_at_fault": 1, "large_losses": 1.61}


def test_right_prices_raise_no_alert_by_level_and_odd_years_do(zones):
    assert set(zones.rows("select distinct coverage, factor from price_checks where is_alert")) == {
        ("inflation", "year"),
        ("quiet_year", "year"),
    }
    assert "In quiet_year in 2023, the cost is 10.0% below the tariff" in " ".join(zones.summary.split())


def test_each_factor_of_the_checks_adds_up_to_the_book(zones):
    totals = zones.rows("""
        select sum(actual_cost), sum(expected_cost), min(ultimate_cost)
        from price_checks inner join book_summary using (coverage) group by coverage, factor
    """)
    assert len(totals) == 18 and all(each[:2] == pytest.approx((each[2], each[2])) for each in totals)


def test_wrong_prices_are_caught(modelled):
    book = known("zones")
    rows = [f"{coverage},severity,zone,b,{relativity},as it was" for coverage, relativity in WRONG_SEVERITIES.items()]
    book["assumptions"]["relativity_overrides"] = "\n".join(["coverage,target,factor,level,relativity,reason", *rows])
    models = modelled(WHOLE_YEARS, factors="zone", **book)
    found = models.rows(
        "price_checks", "coverage, level, ratio, ratio_lower, ratio_upper", "where is_alert and kind = 'factor'"
    )
    assert {each[:2] for each in found} == {(coverage, zone) for coverage in WRONG_SEVERITIES for zone in "ab"}
    assert all(not low < 1 < high for *_, low, high in found)
    # Zones that each cost 100, priced at 80 and 120.
    assert [each[2] for each in sorted(found) if each[0] == "nil_claims"] == pytest.approx([1.25, 1 / 1.2], rel=0.01)


def test_a_column_that_matters_and_is_not_rated_is_named(modelled):
    groups = [
        group(f"g{n}", 1000, 70 if n < 2 else 130, garage="yes" if n < 2 else "no", colour="rg"[n % 2])
        for n in range(4)
    ]
    book = book_of(*groups)
    policies = book["policies"]
    policies["mileage"] = np.random.default_rng(1).random(len(policies)) * 1000 + 1000 * (policies.garage == "no")
    policies["holder"] = "name " + policies.contract_id
    models = modelled(WHOLE_YEARS, **book)
    assert {factor for factor, _ in alerts(models)} == {"garage", "mileage"}
    assert dict(models.rows("price_checks", "factor, count(*)", "group by all")) == {
        "year": 3,
        "garage": 2,
        "colour": 2,
        "mileage": 8,
    }
    assert dict(models.rows("price_checks", "level, ratio", "where factor = 'garage'")) == pytest.approx(
        {"yes": 0.7, "no": 1.3}
    )
    assert "garage is not rated, and it matters" in notes(models)


def test_the_interval_is_that_of_the_poisson_law_where_a_level_is_small(modelled):
    """With 30 claims, the exact interval runs from 20.24 to 42.83."""
    rows = "zone,exposure,claim_count\na,1000000,100000\nb,300,30"
    models = modelled(policies=rows)
    ((low, high),) = models.rows("price_checks", "count_ratio_lower, count_ratio_upper", "where level = 'b'")
    assert (low, high) == pytest.approx((20.24 / 30, 42.83 / 30), rel=0.002)


def test_a_term_that_does_not_hold_over_the_years_is_named(modelled):
    counts = {("a", 2021): 140, ("a", 2023): 260, ("b", 2021): 260, ("b", 2023): 140}
    groups = [
        group(zone, claims=counts.get((zone, year), 200), years=(year,), zone=zone)
        for zone in "abc"
        for year in (2021, 2022, 2023)
    ]
    models = modelled(WHOLE_YEARS, factors="zone", **book_of(*groups))
    held = dict(models.rows("price_checks", "level, holds_over_years", "where factor = 'zone'"))
    assert held == {"a": False, "b": False, "c": True} and alerts(models) == {("zone", "a"), ("zone", "b")}
    assert "does not hold from year to year" in notes(models)


def test_a_pair_that_does_not_hold_is_named_though_each_of_its_factors_does(modelled):
    groups = [
        group(
            f"{zone}{use}",
            claims=300 if (zone == "a") == (use == "x") and year == 2023 else 100 if year == 2023 else 200,
            years=(year,),
            zone=zone,
            use=use,
        )
        for zone in "ab"
        for use in "xy"
        for year in (2022, 2023)
    ]
    models = modelled(WHOLE_YEARS, "interactions=zone:use", factors="zone,use", **book_of(*groups))
    assert {factor for factor, _ in alerts(models)} == {"zone:use"}


def test_one_large_claim_raises_no_alarm_and_a_control_none(modelled):
    book = book_of(
        group("a", sex="f", garage="yes"),
        group("b", claims=400, sex="m", garage="yes"),
        group("c", 100, 15, sex="f", garage="no"),
    )
    book["claims"].loc[book["claims"].index[-1], "amount"] = 300_000
    models = modelled(WHOLE_YEARS, factors="sex", assumptions={"factor_rules": "factor,role\nsex,control"}, **book)
    assert alerts(models) == set()
    assert models.rows("price_checks", "ratio > 2", "where level = 'no'") == [(True,)]


def test_a_small_departure_is_no_alert_however_certain(modelled):
    rows = "garage,exposure,claim_count\nyes,10000000,{}\nno,10000000,1000000"
    assert [len(alerts(modelled(policies=rows.format(claims)))) for claims in (1_040_000, 1_080_000)] == [0, 2]


def test_a_column_that_follows_a_few_fleets_hidden_risk_is_no_alert(modelled):
    """Each broker has four fleets, whose risks differ by chance and by much more than their claims do."""
    random = np.random.default_rng(4)
    fleets = pd.DataFrame({"contract_id": range(40), "vehicle_count": 1000, "broker": np.repeat(list("abcdefghij"), 4)})
    assert alerts(modelled(policies=fleets.assign(claim_count=random.poisson(random.gamma(5, 20, 40))))) == set()


def test_late_reports_and_seasons_are_no_alert_on_the_last_year(modelled):
    policies, claims = group("a", claims=600)
    claims["report_date"] += pd.to_timedelta(365 * (claims.index % 2), "D")
    late = modelled(WHOLE_YEARS, policies=policies, claims=claims[claims.report_date <= "2023-12-31"])
    for models in (late, modelled("valuation_date=2024-03-31", **known("winter"))):
        ratios = [each for (each,) in models.rows("price_checks", "count_ratio", "where kind = 'year'")]
        assert ratios == pytest.approx([1] * len(ratios), abs=0.04) and len(ratios) >= 3 and not alerts(models)


def test_the_chance_of_a_false_alarm_can_be_set(modelled):
    book = book_of(group("a", garage="yes"), group("b", claims=232, garage="no"))
    assert [len(alerts(modelled(WHOLE_YEARS, f"false_alarm_rate={rate}", **book))) for rate in (0.001, 0.5)] == [0, 2]


@pytest.mark.parametrize(
    "books", [pytest.param(10, marks=pytest.mark.slow), pytest.param(60, marks=[pytest.mark.slow, pytest.mark.release])]
)
def test_books_that_are_priced_right_are_left_in_peace(modelled, books):
    """Fleets with hidden risk and heavy tails, and private books with every kind of claim."""
    alarmed = 0
    for seed in range(books):
        kinds = ["nil_claims", "refunds", "not_at_fault", "large_losses", "late_reports", "new_zone"]
        shape = {"contracts": 400} if seed % 2 else {"book": "ordinary", "contracts": 5000, "circumstances": kinds}
        book = ratehouse.simulate(seed=seed, **shape)
        settings = [f"{name}={value}" for name, value in book.settings.items()]
        assumptions = {name: rows.to_csv(index=False) for name, rows in book.assumptions.items()}
        inputs = {"policies": book.policies, "claims": book.claims, "movements": book.movements}
        inputs = {name: rows for name, rows in inputs.items() if rows is not None}
        alarmed += bool(alerts(modelled(*settings, factors=book.factors, assumptions=assumptions, **inputs)))
    assert alarmed <= books / 10


def test_a_tariff_that_does_no_better_than_one_rate_is_called_that(modelled):
    random = np.random.default_rng(3)
    policies = pd.DataFrame({"zone": random.choice(list("abcdefghij"), 3000), "claim_count": random.poisson(0.1, 3000)})
    for settings in ([], ["frequency_model=poisson"]):
        models = modelled(*settings, factors="zone", policies=policies)
        assert "the frequency model of the book does no better than one rate for all" in notes(models)
        assert "lowest deviance" not in models.rows("model_fits", "reason", "where selected")[0][0]
    policies["claim_count"] = random.poisson(np.where(policies.zone < "e", 0.3, 0.1))
    assert "no better" not in notes(modelled(factors="zone", policies=policies))


def test_each_cause_of_no_cover_is_told_apart_and_counted_by_coverage_and_year(modelled):
    policies = """
        contract_id,vehicle_id,coverage,start_date,end_date
        A,1,glass,2022-01-01,2023-06-30
    """
    claims = """
        contract_id,vehicle_id,coverage,occurrence_date,amount
        A,1,glass,2022-05-01,100
        B,1,glass,2023-05-01,100
        A,1,glass,2023-08-01,100
        A,1,theft,2023-05-01,100
        A,2,glass,2023-05-01,100
        A,1,glass,2023-05-01,700
    """
    models = modelled(WHOLE_YEARS, policies=policies, claims=claims)
    assert [each.split("since ")[1] for (each,) in models.rows("rejected_rows", "reason", "order by row_number")] == [
        "the contract is unknown to the policies",
        "the contract was not in force when it occurred",
        "the contract did not have that coverage then",
        "the contract did not cover that vehicle then",
    ]
    assert models.rows("claim_rejections", "coverage, year, rejected_share, rejected_amount_share", "order by all") == [
        ("glass", 2022, 0, 0),
        ("glass", 2023, 0.75, 0.3),
        ("theft", 2023, 1, 1),
    ]
    refusal = " ".join(each.message for each in worded(models, "rejection_gate", "problem"))
    for said in (notes(models, "extract_warnings"), refusal):
        assert "by year: 2023 80.0%" in said and "by coverage: glass 60.0%, theft 100.0%" in said


def test_the_report_names_the_alerts_and_claims_no_development_that_was_not_made(zones, run, tmp_path):
    run("report", zones.path, "-o", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text()
    assert "Where the experience departs from the tariff" in page and "the cost is 21.2% below the tariff" in page
    assert "claims not yet reported, except in inflation, large_losses, nil_claims, not_at_fault, plain" in page
