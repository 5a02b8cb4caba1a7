"""Circumstances that an auditing actuary would try. Each gets the right price, or a warning that names it."""

import numpy as np
import pandas as pd
import pytest

from tests.made_up_books import WHOLE_YEARS, alerts, book_of, group, notes, prices

pytestmark = pytest.mark.slow


def reported_late(policies, claims, every):
    claims = claims.assign(report_date=claims.report_date + pd.to_timedelta(365 * (claims.index % every == 0), "D"))
    return policies, claims[claims.report_date <= "2023-12-31"]


def test_levels_that_report_at_different_speeds_are_named_and_the_remedy_works(modelled):
    book = book_of(group("a", zone="a"), reported_late(*group("b", zone="b"), every=2))
    message = notes(modelled(WHOLE_YEARS, factors="zone", **book), "slow_reports")
    assert "claims are reported later where zone is b: 50.0% come late" in message and "too low" in message
    without = {"exclusions": "column_name,value,reason\nyear,2023,still being reported"}
    models = modelled(WHOLE_YEARS, factors="zone", assumptions=without, **book)
    assert prices(models) == pytest.approx({"a": 100, "b": 100}) and not notes(models, "slow_reports")
    alike = book_of(*(reported_late(*group(zone, zone=zone), every=2) for zone in "ab"))
    assert not notes(modelled(WHOLE_YEARS, factors="zone", **alike), "slow_reports")


def test_open_claims_are_named_and_move_no_relativity(modelled):
    """The last year's claims are open, at 60% of their cost, and zone b is sold only in that year."""
    book = book_of(group("a", zone="a"), group("b", zone="b", years=(2023,)))
    is_open = book["claims"].occurrence_date.dt.year == 2023
    book["claims"].loc[is_open, "status"] = "open"
    book["claims"].loc[is_open, "amount"] *= 0.6
    models = modelled(WHOLE_YEARS, factors="zone", **book)
    assert prices(models)["b"] == pytest.approx(prices(models)["a"], rel=0.01)
    assert "50.0% of the claims are open" in notes(models, "quality_warnings") and ("year", "2023") in alerts(models)


def test_a_book_that_shrinks_keeps_its_price(modelled):
    sizes = {2021: 8000, 2022: 4000, 2023: 1000}
    groups = [
        reported_late(*group(zone, size, size // rate, years=(year,), zone=zone), every=4)
        for year, size in sizes.items()
        for zone, rate in (("a", 10), ("b", 5))
    ]
    models = modelled(WHOLE_YEARS, factors="zone", **book_of(*groups))
    assert prices(models) == pytest.approx({"a": 100, "b": 200}, rel=0.02)
    assert models.rows("rate_indications", "indicated_change") == [(pytest.approx(0, abs=0.02),)]


def test_a_coverage_with_five_claims_is_flat_and_says_so(modelled):
    book = book_of(group("a", 500, 4, years=(2023,), zone="a"), group("b", 500, 1, years=(2023,), zone="b"))
    models = modelled(WHOLE_YEARS, factors="zone", **book)
    assert prices(models) == pytest.approx({"a": 5, "b": 5}, rel=0.1)
    assert "does no better than one rate for all" in notes(models) and not alerts(models)


def test_deductibles_that_differ_are_priced_if_rated_and_named_if_not(modelled):
    groups = []
    for deductible in (0, 600):
        policies, claims = group(f"d{deductible}", deductible=deductible)
        groups.append((policies, claims.assign(amount=(claims.amount - deductible).clip(0))))
    right = {str(600 * n): claims.amount.sum() / len(policies) for n, (policies, claims) in enumerate(groups)}
    assert prices(modelled(WHOLE_YEARS, factors="deductible", **book_of(*groups)), "deductible") == pytest.approx(
        right, rel=0.03
    )
    assert "deductible is not rated, and it matters" in notes(modelled(WHOLE_YEARS, **book_of(*groups)))


def test_a_total_loss_that_ends_its_policy_costs_what_its_vehicle_years_cost(modelled):
    """Every claim ends its policy, half-way through the year on average."""
    policies, claims = group("a", 2000, 400, zone="a")
    ends = policies.contract_id.map(claims.set_index("contract_id").occurrence_date)
    book = book_of((policies.assign(end_date=ends.fillna(policies.end_date)), claims), group("b", zone="b"))
    models = modelled(WHOLE_YEARS, factors="zone", **book)
    assert prices(models) == pytest.approx({"a": 400_000 / 1800, "b": 100}, rel=0.02)
    assert not models.rows("rejected_rows", "reason")


def test_a_bonus_class_beside_experience_rating_is_named(modelled):
    random, size = np.random.default_rng(1), 6000
    risk, level, years = random.gamma(1, 0.2, size), np.full(size, 5), []
    for year in range(2019, 2024):
        count = random.poisson(risk)
        years.append(pd.DataFrame({"contract_id": range(size), "year": year, "bonus": level, "claim_count": count}))
        level = np.clip(level + 2 * count - (count == 0), 1, 12)
    policies = pd.concat(years).assign(age=lambda rows: rows.year - 2000 + rows.contract_id % 30)
    # Left to itself, the build sees that the class has said it all, and charges nothing a second time.
    models = modelled(factors="bonus,age", policies=policies)
    assert models.rows("tariff_contracts", "distinct coefficient") == [(1,)] and "After a claim" not in notes(models)
    message = notes(modelled("credibility_method=poisson_gamma", factors="bonus,age", policies=policies))
    assert "After a claim, bonus moves to a dearer level" in message and "After a claim, age" not in message


def test_large_claims_that_are_still_to_come_are_named(modelled):
    policies, claims = group("a", claims=600)
    claims.loc[::5, "amount"] = 20_000
    thresholds = {"large_loss_thresholds": "coverage,threshold\nall,8000"}
    models = modelled(WHOLE_YEARS, assumptions=thresholds, **book_of(reported_late(policies, claims, every=2)))
    assert "Cost above the large-loss threshold is not developed" in notes(models)


def test_a_few_months_of_records_are_named(modelled):
    models = modelled("valuation_date=2023-04-30", **book_of(group("a", years=(2023,))))
    assert "hold only some months of the year" in notes(models)


def test_a_hailstorm_and_a_default_date_are_no_season(modelled):
    policies, claims = group("a", years=(2021, 2022, 2023, 2024))
    storm = claims[claims.occurrence_date.dt.year == 2022][:150].assign(occurrence_date=pd.Timestamp(2022, 2, 10))
    default = claims.assign(occurrence_date=pd.to_datetime(claims.occurrence_date.dt.year.astype(str), format="%Y"))
    for each in (pd.concat([claims, storm]), default):
        models = modelled("valuation_date=2024-03-31", policies=policies, claims=each.drop(columns="report_date"))
        assert models.rows("seasonal_pattern", "min(frequency), max(frequency)") == [(1, 1)]
